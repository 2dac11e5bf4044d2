package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/imports"
)

var importModule = fx.Options(
	fx.Provide(imports.New, func(service *icons.Service) imports.Icons { return service }),
	routes(api.ImportRoutes),
)
