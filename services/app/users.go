package app

import (
	"context"
	"log/slog"

	"go.uber.org/fx"

	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/users"
)

var usersModule = fx.Options(
	fx.Provide(users.NewSetup, users.New),
	routes(api.UserRoutes, api.MeRoutes, api.PreferenceRoutes, api.TokenRoutes),
	fx.Invoke(announceSetup),
)

// announceSetup tells the operator how to create the first account.
func announceSetup(lifecycle fx.Lifecycle, d doors, store *state.Store, setup users.Setup, log *slog.Logger) {
	lifecycle.Append(fx.StartHook(func() {
		store.Read(func(s *state.State) {
			if d.network != nil && s.Users.Count() == 0 {
				// Whatever LOG_LEVEL says, because without it nobody may be able to get in.
				log.Log(context.Background(), lowestLevel(log), "open this link to create the administrator", "link", setup.Link())
			}
		})
	}))
}

func lowestLevel(log *slog.Logger) slog.Level {
	level := slog.LevelInfo
	for level < slog.LevelError && !log.Enabled(context.Background(), level) {
		level += slog.LevelWarn - slog.LevelInfo
	}
	return level
}
