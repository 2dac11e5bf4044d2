package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/roster"
	"github.com/twofold/twofold/services/backups"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/rotation"
)

var operationsModule = fx.Options(
	fx.Provide(roster.Open, rotation.New, backups.New, func(s *icons.Service) backups.Pictures { return s }),
	routes(api.RotationRoutes, api.BackupRoutes),
	fx.Invoke(attend, measureSpine, measureDeliveries, serveMetrics),
)
