package users

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ChangePassword replaces the caller's password, which ends all their sign-ins.
type ChangePassword struct {
	Hash  string
	Proof Proof
}

// PasswordChange is what follows from a new password.
type PasswordChange struct {
	// Caller takes the place of the sign-in that asked.
	Caller state.Caller
	// Revoked means that the old password was an administrator's choice, so
	// nothing that was made under it works any more.
	Revoked bool
}

// Decide implements writer.Request.
func (c ChangePassword) Decide(m state.Moment) (PasswordChange, []events.Event, error) {
	if err := cmp.Or(requireOwnProfile(m), c.Proof.check(m)); err != nil {
		return PasswordChange{}, nil, err
	}
	change := PasswordChange{Caller: m.Caller, Revoked: m.Me.Password.ChosenByAdmin}
	if change.Revoked {
		change.Caller = m.Caller.Detached()
	}
	change.Caller.SignIn.Generation = m.Me.Generation + 1
	return change, m.ChoosePassword(m.Me, c.Hash), nil
}

// PasswordForm asks for a new password.
type PasswordForm struct{ Current, Password, Confirmation string }

// ChangePassword sets the caller's password.
func (s *Service) ChangePassword(ctx context.Context, caller state.Caller, form PasswordForm) (PasswordChange, error) {
	problems := userview.CheckPassword(form.Password, form.Confirmation)
	if form.Current == "" {
		problems.Add("currentPassword", passwordRequired)
	}
	if err := cmp.Or(s.state.Check(ctx, caller, requireOwnProfile), problems.Err()); err != nil {
		return PasswordChange{}, err
	}
	proof, err := s.prove(ctx, caller, form.Current)
	if err != nil {
		return PasswordChange{}, err
	}
	if form.Password == form.Current {
		if err := s.state.Check(ctx, caller, requireOwnPassword); err != nil {
			return PasswordChange{}, err
		}
	}
	hash, err := s.hasher.Hash(ctx, form.Password)
	if err != nil {
		return PasswordChange{}, err
	}
	return writer.Answer(ctx, s.writer, caller, ChangePassword{Hash: hash, Proof: proof})
}

func requireOwnPassword(m state.Moment) error {
	if m.Me.Password.ChosenByAdmin {
		return state.ErrAdminKnowsPassword
	}
	return nil
}
