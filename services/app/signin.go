package app

import (
	"go.uber.org/fx"

	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/signin"
)

var signInModule = fx.Options(
	fx.Provide(signin.New, signin.OpenSessions, gate.New),
	routes(api.SignInRoutes),
)
