package settings

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// MaxCustomSettings bounds what administrators can make every node remember.
const MaxCustomSettings = 1000

// ErrBuiltIn refuses to delete a setting that Twofold needs.
var ErrBuiltIn = refusal.New(refusal.Malformed, "A built-in setting cannot be deleted.")

// ChangeSetting stores a setting that is not a switch.
type ChangeSetting struct{ settingsview.Entry }

// Decide implements writer.Command.
func (c ChangeSetting) Decide(m state.Moment) ([]events.Event, error) {
	current, exists := m.Settings.Get(c.Key)
	if err := m.RequireAdmin(); err != nil || bytes.Equal(current.Value, c.Value) {
		return nil, err
	}
	if !exists && len(m.Settings.Custom()) >= MaxCustomSettings {
		return nil, refusal.Field("key", fmt.Sprintf("There are %d custom settings, which is the limit.", MaxCustomSettings))
	}
	builtIn, _ := settingsview.LookUp(c.Key)
	return []events.Event{events.SettingChanged{Setting: builtIn.Name, Sealed: events.Seal(events.NamedValue{Name: c.Key, Value: c.Value})}}, nil
}

// RemoveSetting deletes a custom setting, or clears a registration filter.
type RemoveSetting struct{ Name string }

// Decide implements writer.Command.
func (c RemoveSetting) Decide(m state.Moment) ([]events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return nil, err
	}
	builtIn, isBuiltIn := settingsview.LookUp(c.Name)
	switch stored := m.Settings.Stored(c.Name); {
	case isBuiltIn && !isFilter(c.Name):
		return nil, ErrBuiltIn
	case !stored && isBuiltIn:
		return nil, nil
	case !stored:
		return nil, ErrUnknownSetting
	}
	return []events.Event{events.SettingRemoved{Setting: builtIn.Name, Sealed: events.Seal(events.NamedValue{Name: c.Name})}}, nil
}

// firstValue runs a command only if its setting has never been given a value.
type firstValue struct {
	name string
	writer.Command
}

func (c firstValue) Decide(m state.Moment) ([]events.Event, error) {
	if m.Settings.Stored(c.name) {
		return nil, cmp.Or(m.RequireAdmin(), refusal.Field("key", "This setting already has a value."))
	}
	return c.Command.Decide(m)
}
