package singlesignon

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// FollowGroup is the provider saying whether a user is in the administrators'
// group. It never demotes the last administrator.
type FollowGroup struct {
	User  events.UserID
	Admin bool
}

// Decide implements writer.Command.
func (c FollowGroup) Decide(m state.Moment) ([]events.Event, error) {
	if m.Caller.Actor != events.SSO {
		return nil, state.ErrNotOperator
	}
	switch user, err := m.User(c.User); {
	case err != nil || user.Admin == c.Admin || m.Users.IsLastAdmin(user):
		return nil, err
	case c.Admin:
		return []events.Event{events.UserPromoted{User: c.User}}, nil
	default:
		return []events.Event{events.UserDemoted{User: c.User}}, nil
	}
}
