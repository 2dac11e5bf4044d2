package users

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrPreferenceLocked means that the operator has fixed a preference.
var ErrPreferenceLocked = refusal.New(refusal.Disallowed, "This preference is locked by the server's configuration.")

// SetPreference stores one of the caller's preferences.
type SetPreference struct {
	Name  string
	Value json.RawMessage
}

// Decide answers with the value as it is stored.
func (c SetPreference) Decide(m state.Moment) (json.RawMessage, []events.Event, error) {
	current, err := m.Preferences(m.Me).Entry(c.Name)
	if err = cmp.Or(m.RequireUser(), err); err != nil {
		return nil, nil, err
	}
	if current.Locked && !scalar.Empty(c.Value) {
		return nil, nil, ErrPreferenceLocked
	}
	value, err := preferences.Parse(c.Name, c.Value)
	if err != nil || bytes.Equal(value, m.Me.Saved[c.Name]) {
		return value, nil, err
	}
	return value, []events.Event{events.PreferenceSet{User: m.Me.ID, Sealed: events.Seal(events.NamedValue{Name: c.Name, Value: value})}}, nil
}

// SetPreference stores a preference, and returns its value as stored.
func (s *Service) SetPreference(ctx context.Context, caller state.Caller, name string, value json.RawMessage) (json.RawMessage, error) {
	return writer.Answer(ctx, s.writer, caller, SetPreference{name, value})
}
