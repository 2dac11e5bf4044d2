package recovery

import (
	"cmp"
	"context"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrWrongPassword leaves the link unused.
var ErrWrongPassword = refusal.New(refusal.WrongCredentials, "That is not your current password.")

// RecoverFromLostPasskey spends a link on a sign-in by password, and allows
// such sign-ins from then on.
type RecoverFromLostPasskey struct {
	Claim Claim
	// Matched is the hash that the password matched, which must still be the user's.
	Matched   string
	RevokeAll bool
}

// Decide answers with the user as a caller.
func (c RecoverFromLostPasskey) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	user, _, err := c.Claim.holder(m, events.PasskeyRecovery)
	if err != nil {
		return state.Caller{}, nil, err
	}
	if user.Password.Hash != c.Matched {
		return state.Caller{}, nil, ErrWrongPassword
	}
	changes := m.AllowPassword(user)
	if c.RevokeAll {
		changes = m.RevokePasskeys(user)
	}
	caller, signedIn := m.SignIn(user, events.ByPassword)
	return caller, slices.Concat([]events.Event{events.LinkUsed{User: user.ID, Purpose: events.PasskeyRecovery}}, changes, []events.Event{signedIn}), nil
}

// RecoverForm asks to sign in without a passkey.
type RecoverForm struct {
	Link
	// Password is the current one.
	Password string
	// RevokeAll deletes the user's passkeys.
	RevokeAll bool
}

// Recover signs in whoever holds a live passkey recovery link and knows the
// user's password.
func (s *Service) Recover(ctx context.Context, client events.Client, form RecoverForm) (state.Caller, error) {
	stranger, problems := state.Anonymous(client), form.check()
	if err := s.guard.Attempt(ctx, client.Address); err != nil {
		return stranger, err
	}
	if form.Password == "" {
		problems.Add("password", "Your current password is required.")
	}
	claim, user, err := s.claim(ctx, events.PasskeyRecovery, form.Link, problems)
	if err != nil {
		return stranger, err
	}
	// Counted by user alone: a link can be used from any address.
	err = s.guard.Guess(ctx, "recovery of "+string(user.ID.Actor()), func() error {
		matches, err := s.hasher.Matches(ctx, user.Password.Hash, form.Password)
		if err != nil || matches {
			return err
		}
		return cmp.Or(s.writer.Run(ctx, stranger, state.NoteFailedSignIn{User: user.ID, Method: events.ByPassword}), error(ErrWrongPassword))
	})
	if err != nil {
		return stranger, err
	}
	return writer.Answer(ctx, s.writer, stranger, RecoverFromLostPasskey{Claim: claim, Matched: user.Password.Hash, RevokeAll: form.RevokeAll})
}
