package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrLastAdmin keeps the instance from losing its only administrator.
var ErrLastAdmin = refusal.New(refusal.Disallowed, "This is the only administrator. Promote someone else first.")

// PromoteUser makes a member an administrator. Promoting an administrator
// records nothing.
type PromoteUser struct{ User events.UserID }

// Decide implements writer.Command.
func (c PromoteUser) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	if err != nil || user.Admin {
		return nil, err
	}
	return []events.Event{events.UserPromoted{User: c.User}}, nil
}

// DemoteUser makes an administrator a member, unless they are the last.
type DemoteUser struct{ User events.UserID }

// Decide implements writer.Command.
func (c DemoteUser) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	switch {
	case err != nil || !user.Admin:
		return nil, err
	case m.Users.IsLastAdmin(user):
		return nil, ErrLastAdmin
	}
	return []events.Event{events.UserDemoted{User: c.User}}, nil
}

// SetAdmin promotes or demotes a user, and returns them as they then are.
func (s *Service) SetAdmin(ctx context.Context, caller state.Caller, user events.UserID, admin bool) (Detail, error) {
	if admin {
		return s.manage(ctx, caller, user, PromoteUser{user})
	}
	return s.manage(ctx, caller, user, DemoteUser{user})
}

// manage runs an administrator's command and shows its result, which is theirs
// to see even if the command took their own role.
func (s *Service) manage(ctx context.Context, caller state.Caller, user events.UserID, command writer.Command) (Detail, error) {
	if err := s.writer.Run(ctx, caller, command); err != nil {
		return Detail{}, err
	}
	return s.Show(ctx, state.System, user)
}
