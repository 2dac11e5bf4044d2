// Package audit answers questions about the past, and proves the answers.
package audit

import (
	"context"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/proof"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

// Service is safe for concurrent use.
type Service struct {
	state   *state.Store
	history *history.Index
	log     *eventlog.Log
	keys    *keyring.Keyring
	policy  *preferences.Policy
	clock   clockwork.Clock
	signer  *proof.Signer

	refolds chan struct{}
	streams streams
}

// New returns the service.
func New(store *state.Store, index *history.Index, log *eventlog.Log, keys *keyring.Keyring, policy *preferences.Policy, clock clockwork.Clock) (*Service, error) {
	signer, err := proof.NewSigner(keys.Derive("checkpoint signing"))
	return &Service{
		state: store, history: index, log: log, keys: keys, policy: policy, clock: clock, signer: signer,
		refolds: make(chan struct{}, maxRefolds),
	}, err
}

// standing is how far the log had got when a caller was let in.
type standing struct {
	eventlog.Link
	now time.Time
}

// admit passes administrators and auditors.
func (s *Service) admit(ctx context.Context, caller state.Caller) (standing, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (standing, error) {
		return standing{m.Tip.Link, m.Now}, m.RequireAuditor()
	})
}

// readmit is admit for a long request, which must ask for the log's head anew.
func (s *Service) readmit(ctx context.Context, caller state.Caller) (standing, error) {
	ctx, _ = state.WithView(ctx)
	return s.admit(ctx, caller)
}
