package users

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Refusals of someone who asks to delete themselves.
var (
	ErrLastAdminLeaving = refusal.New(refusal.Rejected, "You are the only administrator. Promote someone else first.")
	ErrStaleSignIn      = refusal.New(refusal.Rejected, "You have no password to confirm this with. Sign in again, and delete your account within 5 minutes.")
)

// Leave is a user ending their own account. Proof may be zero for one who is not
// asked for a password.
type Leave struct{ Proof Proof }

// Decide implements writer.Command.
func (c Leave) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(m.RequireSignIn(), c.confirm(m)); err != nil {
		return nil, err
	}
	if m.Users.IsLastAdmin(m.Me) {
		return nil, ErrLastAdminLeaving
	}
	return []events.Event{events.UserDeleted{User: m.Me.ID}}, nil
}

func (c Leave) confirm(m state.Moment) error {
	switch {
	case c.Proof != Proof{}:
		return c.Proof.check(m)
	case m.AsksPassword():
		return refusal.Field("password", passwordRequired)
	case !m.FreshlySignedIn():
		return ErrStaleSignIn
	}
	return nil
}

// DeleteSelf is Delete for the caller, who confirms with their password or, unless
// [state.Moment.AsksPassword], by having just signed in.
func (s *Service) DeleteSelf(ctx context.Context, caller state.Caller, current string) (err error) {
	var leave Leave
	if current != "" {
		if leave.Proof, err = s.prove(ctx, caller, current); err != nil {
			return err
		}
	}
	return s.writer.Run(ctx, caller, leave)
}
