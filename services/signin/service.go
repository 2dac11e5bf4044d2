// Package signin is how people prove who they are with a password, a token or a
// reverse proxy's word, and how any proof is remembered between requests.
package signin

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	hasher *password.Hasher
	guard  *throttle.Guard
	proxy  config.ReverseProxy
	// ballast takes a write that stands in for the record of a failure.
	ballast *ephemeral.Bucket[struct{}]
}

// New returns the service.
func New(ctx context.Context, cfg config.SignIn, w *writer.Writer, store *state.Store, shared *ephemeral.Store, hasher *password.Hasher, guard *throttle.Guard) (*Service, error) {
	ballast, err := ephemeral.Open[struct{}](ctx, shared, "ballast", time.Minute)
	return &Service{writer: w, state: store, hasher: hasher, guard: guard, proxy: cfg.Proxy, ballast: ballast}, err
}

// Ways is what a visitor may know about getting in.
type Ways struct {
	// FirstAccount means that nobody has registered yet.
	FirstAccount bool
	// RegistrationOpen means that a visitor may register with a password.
	RegistrationOpen bool
	// SSOOnly means that passwords and passkeys are for administrators alone.
	SSOOnly bool
	// Proxy means that a reverse proxy signs people in, and nothing else does.
	Proxy          bool
	ProxyLogoutURL string
}

// Ways says how people get in as things stand.
func (s *Service) Ways(ctx context.Context) (Ways, error) {
	return state.Query(ctx, s.state, state.System, func(m state.Moment) (Ways, error) {
		ways := Ways{FirstAccount: m.Users.Count() == 0}
		if s.proxy.SignsIn {
			ways.Proxy, ways.ProxyLogoutURL = true, s.proxy.LogoutURL
		} else {
			ways.SSOOnly = m.SSOOnly()
			ways.RegistrationOpen = !ways.SSOOnly && !m.Settings.On(settingsview.DisableRegistration)
		}
		return ways, nil
	})
}
