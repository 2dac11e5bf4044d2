package app

import (
	"context"
	"log/slog"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/passkeys"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/singlesignon"
	"github.com/twofold/twofold/services/users"
)

var signInModule = fx.Options(
	fx.Provide(
		func(cfg config.Config) config.SignIn { return cfg.SignIn },
		func(setup users.Setup) gate.Setup { return setup },
		openGuard, signin.New, signin.OpenSessions, signin.OpenProxied, signin.NewRecords, gate.New,
		passkeys.New, newProviders, singlesignon.New,
	),
	routes(api.SignInRoutes, api.SignInRecordRoutes, api.PasskeyRoutes, api.SSORoutes),
	fx.Invoke(warnOfProxySettings),
)

func openGuard(ctx context.Context, cfg config.SignIn, store *ephemeral.Store, clock clockwork.Clock) (*throttle.Guard, error) {
	return throttle.OpenGuard(ctx, store, clock, cfg.Limits.Guesses)
}

func warnOfProxySettings(cfg config.SignIn, d doors, log *slog.Logger) {
	switch proxy := cfg.Proxy; {
	case d.network == nil:
	case proxy.AddressHeader != "" && !proxy.TrustAnyPeer && len(proxy.Trusted) == 0:
		log.Warn("PROXY_HEADER_FOR_IP is ignored until TRUSTED_PROXIES lists the proxy")
	case proxy.SignsIn && proxy.TrustAnyPeer:
		log.Warn("TRUSTED_PROXIES is *, so whoever can reach this server without the proxy can be any user")
	}
}
