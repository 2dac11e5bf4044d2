package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/api"
)

var auditModule = fx.Options(
	fx.Provide(audit.New),
	routes(api.EventRoutes, api.VerifyRoutes),
)
