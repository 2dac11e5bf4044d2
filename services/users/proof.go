package users

import (
	"context"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

const passwordRequired = "Your current password is required."

// ErrWrongPassword means that the caller did not confirm who they are.
var ErrWrongPassword = refusal.New(refusal.Rejected, "That is not your current password.")

// Proof is the hash that the caller's password matched. Checking is too slow
// for the writer's loop, so a decision only asks whether it is still the one.
type Proof struct{ Hash string }

func (p Proof) check(m state.Moment) error {
	if err := m.RequireUser(); err != nil {
		return err
	}
	if p.Hash == "" || p.Hash != m.Me.Password.Hash {
		return ErrWrongPassword
	}
	return nil
}

func (s *Service) prove(ctx context.Context, caller state.Caller, current string) (Proof, error) {
	hash, err := state.Query(ctx, s.state, caller, func(m state.Moment) (string, error) {
		return m.Me.Password.Hash, m.RequireUser()
	})
	if err != nil {
		return Proof{}, err
	}
	matches, err := s.hasher.Matches(ctx, hash, current)
	if err == nil && !matches {
		err = ErrWrongPassword
	}
	return Proof{hash}, err
}
