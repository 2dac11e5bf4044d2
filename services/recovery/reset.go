package recovery

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ResetPassword spends a link on a new password, which ends the user's sign-ins.
type ResetPassword struct {
	Claim Claim
	Hash  string
}

// Reset is what follows from a reset.
type Reset struct {
	// Caller is the user's new sign-in, if SignedIn.
	Caller state.Caller
	// SignedIn is false for a user who signs in with passkeys only.
	SignedIn bool
	// Revoked means that an administrator had chosen the user's password, so
	// nothing that was made under it works any more.
	Revoked bool
}

// Message tells the user what happened.
func (r Reset) Message() string {
	switch {
	case r.Revoked:
		return "Your password has been reset. An administrator had chosen the old one, so every access token, passkey and single sign-on link made under it is revoked."
	case !r.SignedIn:
		return "Your password has been reset. You sign in with passkeys only, so use one now, or recover from a lost passkey."
	}
	return "Your password has been reset."
}

// Decide implements writer.Request.
func (c ResetPassword) Decide(m state.Moment) (Reset, []events.Event, error) {
	user, link, err := c.Claim.holder(m, events.PasswordReset)
	if err != nil {
		return Reset{}, nil, err
	}
	reset := Reset{Revoked: user.Password.ChosenByAdmin}
	changes := append([]events.Event{events.LinkUsed{User: user.ID, Purpose: events.PasswordReset}}, m.ChoosePassword(user, c.Hash)...)
	if m.PasskeyOnly(user) && !reset.Revoked {
		if link.Mailed {
			return reset, changes, nil
		}
		// The operator's link is the last way in, and must work without mail.
		changes = append(changes, m.AllowPassword(user)...)
	}
	user.Generation++
	caller, signedIn := m.SignIn(user, events.ByPassword)
	reset.Caller, reset.SignedIn = caller, true
	return reset, append(changes, signedIn), nil
}

// ResetForm asks for a new password.
type ResetForm struct {
	Link
	Password, Confirmation string
}

// Reset sets the password of whoever holds a live password reset link.
func (s *Service) Reset(ctx context.Context, client events.Client, form ResetForm) (Reset, error) {
	if err := s.guard.Attempt(ctx, client.Address); err != nil {
		return Reset{}, err
	}
	problems := append(form.check(), userview.CheckPassword(form.Password, form.Confirmation)...)
	claim, user, err := s.claim(ctx, events.PasswordReset, form.Link, problems)
	if err != nil {
		return Reset{}, err
	}
	if user.Password.ChosenByAdmin {
		if same, err := s.hasher.Matches(ctx, user.Password.Hash, form.Password); err != nil || same {
			return Reset{}, cmp.Or(err, state.ErrAdminKnowsPassword)
		}
	}
	hash, err := s.hasher.Hash(ctx, form.Password)
	if err != nil {
		return Reset{}, err
	}
	return writer.Answer(ctx, s.writer, state.Anonymous(client), ResetPassword{Claim: claim, Hash: hash})
}
