package users

import (
	"context"

	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// Entrance is what anyone may know of the ways in.
type Entrance struct {
	// FirstRun means that nobody has an account yet.
	FirstRun bool
	// MayRegister means that a visitor can make an account with a password.
	MayRegister bool
	// SSOOnly means that only administrators may use a password or passkey.
	SSOOnly bool
}

// Entrance tells a visitor which ways in there are.
func (s *Service) Entrance(ctx context.Context, caller state.Caller) (Entrance, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Entrance, error) {
		return Entrance{
			FirstRun: m.Users.Count() == 0, SSOOnly: m.SSOOnly(),
			MayRegister: !m.Settings.On(settingsview.DisableRegistration) && !m.SSOOnly(),
		}, nil
	})
}

// MaySetUp reports whether a visitor could create the first account.
func (s *Service) MaySetUp(visitor Visitor) bool {
	return s.setup.Admits(visitor.SetupCode, visitor.OnThisMachine)
}
