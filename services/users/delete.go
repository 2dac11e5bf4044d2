package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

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

// Delete returns once the user's keys are destroyed.
func (s *Service) Delete(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.writer.Run(ctx, caller, DeleteUser{user})
}
