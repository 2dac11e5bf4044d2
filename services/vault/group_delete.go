package vault

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

// DeleteGroup ends one of the caller's groups, and resets the preferences that
// name it. Its accounts stay.
type DeleteGroup struct{ Group events.GroupID }

// Decide implements [writer.Command].
func (c DeleteGroup) Decide(m state.Moment) ([]events.Event, error) {
	if _, err := ownGroup(m, c.Group); err != nil {
		return nil, err
	}
	decided := []events.Event{events.GroupDeleted{User: m.Me.ID, Group: c.Group}}
	for _, key := range []preferences.Key[int64]{preferences.DefaultGroup, preferences.ActiveGroup} {
		if key.Of(m.Preferences(m.Me)) == int64(c.Group) {
			decided = append(decided, key.Event(m.Me.ID, 0))
		}
	}
	return decided, nil
}

// DeleteGroup runs [DeleteGroup].
func (s *Service) DeleteGroup(ctx context.Context, caller state.Caller, id events.GroupID) error {
	return s.writer.Run(ctx, caller, DeleteGroup{id})
}
