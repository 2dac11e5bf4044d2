package app

import (
	"cmp"
	"context"
	"log/slog"
	"strings"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/release"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/system"
	"github.com/twofold/twofold/services/writer"
)

var systemModule = fx.Options(
	fx.Provide(newSystem),
	routes(api.SystemRoutes),
	tasks(func(service *system.Service) task { return service.Watch }),
)

type systemNeeds struct {
	fx.In
	Config   config.Config
	Site     config.Site
	Version  Version
	Outbound *outbound.Client
	Writer   *writer.Writer
	State    *state.Store
	Workers  *workers.Workers
	Shared   *ephemeral.Store
	Clock    clockwork.Clock
	Log      *slog.Logger
}

func newSystem(ctx context.Context, n systemNeeds) (*system.Service, error) {
	return system.New(ctx, system.Needs{
		Version: string(n.Version), Environment: environmentFacts(n.Config, n.Site), Backend: logStoreName(n.Config.Storage),
		Releases: release.New(n.Config.Mail.ReleaseURL, n.Outbound),
		Writer:   n.Writer, State: n.State, Workers: n.Workers, Shared: n.Shared, Clock: n.Clock, Log: n.Log,
	})
}

// environmentFacts says only whether a URL is set, since it may hold a password.
func environmentFacts(cfg config.Config, site config.Site) []system.Fact {
	guard, proxy := "web-guard", "none"
	if cfg.SignIn.Proxy.SignsIn {
		guard = "reverse-proxy-guard"
	}
	if cfg.Proxy != "" {
		proxy = "set"
	}
	return []system.Fact{
		{Name: "Address", Value: site.Link("")},
		{Name: "Log level", Value: strings.ToLower(cfg.LogLevel.String())},
		{Name: "Auth guard", Value: guard},
		{Name: "Trusted proxies", Value: trustedProxiesFact(cfg.SignIn.Proxy)},
		{Name: "WebAuthn user verification", Value: cfg.SignIn.WebAuthn.UserVerification},
		{Name: "Outgoing proxy", Value: proxy},
	}
}

func trustedProxiesFact(proxy config.ReverseProxy) string {
	var trusted []string
	if proxy.TrustAnyPeer {
		trusted = append(trusted, "*")
	}
	for _, network := range proxy.Trusted {
		trusted = append(trusted, network.String())
	}
	return cmp.Or(strings.Join(trusted, ", "), "none")
}

func logStoreName(storage config.Storage) string {
	switch {
	case storage.EventStoreURL != "":
		return "EventStoreDB"
	case storage.NATS.URL != "":
		return "NATS JetStream (external)"
	}
	return "NATS JetStream (embedded)"
}
