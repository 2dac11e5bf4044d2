package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// ToggleAuditor gives or takes the right to read history and look up users.
type ToggleAuditor struct {
	User    events.UserID
	Enabled bool
}

// Decide implements writer.Command.
func (c ToggleAuditor) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	if err != nil || user.Auditor == c.Enabled {
		return nil, err
	}
	return []events.Event{events.AuditorToggled{User: c.User, Enabled: c.Enabled}}, nil
}

// SetAuditor sets the role, and returns the user as they then are.
func (s *Service) SetAuditor(ctx context.Context, caller state.Caller, user events.UserID, auditor bool) (Detail, error) {
	return s.manage(ctx, caller, user, ToggleAuditor{user, auditor})
}
