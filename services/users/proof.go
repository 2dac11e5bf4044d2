package users

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

const passwordRequired = "Your current password is required."

var (
	// ErrWrongPassword means that the caller did not confirm who they are.
	ErrWrongPassword = refusal.New(refusal.Rejected, "That is not your current password.")
	// ErrManagedBySSO refuses a user who registered through a provider.
	ErrManagedBySSO = refusal.New(refusal.Rejected, "Your single sign-on provider manages your name, email and password.")
)

// requireOwnProfile passes a caller whose profile and password are theirs to change.
func requireOwnProfile(m state.Moment) error {
	if m.Credentials.Identities.Founded(m.Me.ID) {
		return cmp.Or(m.RequireSignIn(), error(ErrManagedBySSO))
	}
	return m.RequireSignIn()
}

// Proof is the hash that the caller's password matched. Checking is too slow
// for the writer's loop, so a decision only asks whether it is still the one.
type Proof struct{ Hash string }

func (p Proof) check(m state.Moment) error {
	if err := m.RequireSignIn(); err != nil {
		return err
	}
	if p.Hash == "" || p.Hash != m.Me.Password.Hash {
		return ErrWrongPassword
	}
	return nil
}

func (s *Service) prove(ctx context.Context, caller state.Caller, current string) (Proof, error) {
	hash, err := state.Query(ctx, s.state, caller, func(m state.Moment) (string, error) {
		return m.Me.Password.Hash, m.RequireSignIn()
	})
	if err != nil {
		return Proof{}, err
	}
	// Counted by user alone: a stolen cookie can be used from any address.
	return Proof{hash}, s.guard.Guess(ctx, string(caller.Actor), func() error {
		matches, err := s.hasher.Matches(ctx, hash, current)
		if err == nil && !matches {
			err = ErrWrongPassword
		}
		return err
	})
}
