package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/settings"
)

var settingsModule = fx.Options(
	fx.Provide(settings.New, func(service *icons.Service) settings.IconMover { return service }),
	routes(api.SettingRoutes),
)
