// Package singlesignon signs people in through OpenID Connect and GitHub, and
// links those identities to users. The protocols are in platform/sso; who gets
// in, and as whom, is decided here.
package singlesignon

import (
	"context"
	"log/slog"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer    *writer.Writer
	state     *state.Store
	guard     *throttle.Guard
	log       *slog.Logger
	site      config.Site
	attempts  *ephemeral.Bucket[attempt]
	providers Providers

	firstAdmin, adminGroup string
}

// Providers are the places to sign in, whether or not they are configured.
type Providers []*sso.Provider

// New returns the service.
func New(
	ctx context.Context, site config.Site, cfg config.SignIn, providers Providers,
	w *writer.Writer, store *state.Store, shared *ephemeral.Store, guard *throttle.Guard, log *slog.Logger,
) (*Service, error) {
	attempts, err := ephemeral.Open[attempt](ctx, shared, "sso_attempts", sso.AttemptLifetime)
	return &Service{
		writer: w, state: store, guard: guard, log: log, site: site, attempts: attempts, providers: providers,
		firstAdmin: cfg.FirstAdmin, adminGroup: cfg.OpenID.AdminGroup,
	}, err
}

// Status is how a provider stands, as far as is known without asking it.
type Status struct {
	Provider events.Provider
	// Problem, if set, is what its configuration lacks.
	Problem error
	// Callback is the address to register with it.
	Callback string
}

// Statuses lists every provider, for an administrator's page.
func (s *Service) Statuses() (all []Status) {
	for _, provider := range s.providers {
		name := events.Provider(provider.Name())
		all = append(all, Status{Provider: name, Problem: provider.Check(), Callback: s.callback(name)})
	}
	return all
}

// Usable lists the providers that are configured, or none while enableSso is off.
func (s *Service) Usable(ctx context.Context) ([]events.Provider, error) {
	return state.Query(ctx, s.state, state.System, func(m state.Moment) (usable []events.Provider, _ error) {
		for _, status := range s.Statuses() {
			if status.Problem == nil && m.Settings.On(settingsview.EnableSSO) {
				usable = append(usable, status.Provider)
			}
		}
		return usable, nil
	})
}

func (s *Service) callback(provider events.Provider) string {
	return s.site.Link("/socialite/callback/" + string(provider))
}

// provider returns a provider that is configured.
func (s *Service) provider(name events.Provider) (*sso.Provider, error) {
	for _, provider := range s.providers {
		if provider.Name() != string(name) {
			continue
		}
		if err := provider.Check(); err != nil {
			return nil, s.failed(CodeBadSetup, name, err)
		}
		return provider, nil
	}
	return nil, ErrUnknownProvider
}

func requireEnabled(m state.Moment) error {
	if !m.Settings.On(settingsview.EnableSSO) {
		return ErrDisabled
	}
	return nil
}
