package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// ErrLastAdminLeaving is [ErrLastAdmin] for someone deleting themselves.
var ErrLastAdminLeaving = refusal.New(refusal.Rejected, "You are the only administrator. Promote someone else first.")

// DeleteUser is an administrator ending a user, perhaps themselves.
type DeleteUser struct{ User events.UserID }

// Decide implements writer.Command.
func (c DeleteUser) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	switch {
	case err != nil:
		return nil, err
	case m.Users.IsLastAdmin(user):
		return nil, ErrLastAdmin
	}
	return []events.Event{events.UserDeleted{User: c.User}}, nil
}

// Leave is a user ending their own account.
type Leave struct{ Proof Proof }

// Decide implements writer.Command.
func (c Leave) Decide(m state.Moment) ([]events.Event, error) {
	if err := c.Proof.check(m); err != nil {
		return nil, err
	}
	if m.Users.IsLastAdmin(m.Me) {
		return nil, ErrLastAdminLeaving
	}
	return []events.Event{events.UserDeleted{User: m.Me.ID}}, nil
}

// Delete returns once the user's keys are destroyed.
func (s *Service) Delete(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.writer.Run(ctx, caller, DeleteUser{user})
}

// DeleteSelf is Delete for the caller, who confirms with their password.
func (s *Service) DeleteSelf(ctx context.Context, caller state.Caller, current string) error {
	if current == "" {
		return refusal.Field("password", passwordRequired)
	}
	proof, err := s.prove(ctx, caller, current)
	if err != nil {
		return err
	}
	return s.writer.Run(ctx, caller, Leave{proof})
}
