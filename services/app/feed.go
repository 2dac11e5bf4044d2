package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/projections/durable"
)

var feedModule = fx.Options(
	fx.Provide(durable.New),
)
