package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/api"
)

var auditModule = fx.Options(
	fx.Provide(audit.New, audit.NewRefusals, audit.NewInspector),
	routes(api.EventRoutes, api.HistoryRoutes, api.VerifyRoutes),
	observers(api.RefusalObserver),
	tasks(func(inspector *audit.Inspector) task { return inspector.Run }),
)
