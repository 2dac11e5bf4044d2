// Package passkeys is WebAuthn: adding and managing passkeys, and signing in
// with them.
//
// Each ceremony has two halves. Its challenge works once, for a minute, on any
// node, and only for whoever asked for it.
package passkeys

import (
	"context"
	"time"

	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// challengeLifetime is how long an authenticator has to answer.
const challengeLifetime = time.Minute

// Service is safe for concurrent use.
type Service struct {
	writer     *writer.Writer
	state      *state.Store
	guard      *throttle.Guard
	challenges *ephemeral.Bucket[webauthn.SessionData]
	decoyKey   keyring.Key

	party *webauthn.WebAuthn
	// unusable, if set, is why there is no party.
	unusable error
}

// New returns the service. It works for a site that cannot have passkeys too,
// and then says why when a ceremony begins.
func New(
	ctx context.Context, site config.Site, cfg config.SignIn,
	w *writer.Writer, store *state.Store, shared *ephemeral.Store, keys *keyring.Keyring, guard *throttle.Guard,
) (*Service, error) {
	challenges, err := ephemeral.Open[webauthn.SessionData](ctx, shared, "challenges", challengeLifetime)
	s := &Service{writer: w, state: store, guard: guard, challenges: challenges, decoyKey: keys.Derive("passkey decoys")}
	s.party, s.unusable = newParty(site, cfg.WebAuthn)
	return s, err
}

// take uses up a challenge that was given to holder.
func (s *Service) take(ctx context.Context, holder, challenge string) (ephemeral.Entry[webauthn.SessionData], error) {
	return s.challenges.Take(ctx, holder+" "+challenge)
}

func (s *Service) keep(ctx context.Context, holder string, session *webauthn.SessionData) error {
	return s.challenges.Put(ctx, holder+" "+session.Challenge, *session)
}
