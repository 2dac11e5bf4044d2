package migration

import (
	"bytes"
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// Reasons why an instance cannot take a migration, or cannot serve.
var (
	ErrNotEmpty   = errors.New("the target is not empty: it has, or has had, users. Migrate into an empty data folder and an empty store. Nothing was written")
	ErrOtherPlan  = errors.New("the target holds an unfinished migration, but the source or the settings have changed since. Stop 2FAuth, empty the target and begin again. Nothing was written")
	ErrUnfinished = errors.New("a migration into this instance did not finish; run twofold migrate again as before, and it will carry on")

	errOvertaken = errors.New("something else is writing to the target")
)

// begin starts a migration, or takes up the same one where it stopped.
type begin struct{ digest []byte }

// Decide answers with the number of the plan's events that are recorded already.
func (c begin) Decide(m state.Moment) (int, []events.Event, error) {
	switch err := m.RequireOperator(); {
	case err != nil:
		return 0, nil, err
	case m.Migration.Unfinished && bytes.Equal(m.Migration.Digest, c.digest):
		return m.Migration.Recorded, nil, nil
	case m.Migration.Unfinished:
		return 0, nil, ErrOtherPlan
	case m.Users.NextID() > 1:
		return 0, nil, ErrNotEmpty
	}
	return 0, []events.Event{events.MigrationStarted{Sealed: events.Seal(c.digest)}}, nil
}

// proceed records the events that come after a number of others, and only there.
type proceed struct {
	after int
	next  []events.Event
}

// Decide implements writer.Command.
func (c proceed) Decide(m state.Moment) ([]events.Event, error) {
	if !m.Migration.Unfinished || m.Migration.Recorded != c.after {
		return nil, errOvertaken
	}
	return c.next, m.RequireOperator()
}
