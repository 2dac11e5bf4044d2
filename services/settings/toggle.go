package settings

import (
	"cmp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// ToggleSharing wakes every share, or puts them all to sleep. None is deleted.
type ToggleSharing struct{ Enabled bool }

// Decide implements writer.Command.
func (c ToggleSharing) Decide(m state.Moment) ([]events.Event, error) {
	return toggle(m, settingsview.EnableSharing, c.Enabled, events.SharingToggled{Enabled: c.Enabled})
}

// ToggleAllUsersSharing does the same for shares with all users.
type ToggleAllUsersSharing struct{ Enabled bool }

// Decide implements writer.Command.
func (c ToggleAllUsersSharing) Decide(m state.Moment) ([]events.Event, error) {
	return toggle(m, settingsview.EnableAllUsersSharing, c.Enabled, events.AllUsersSharingToggled{Enabled: c.Enabled})
}

// ErrEncryptionAlwaysOn refuses to switch encryption off.
var ErrEncryptionAlwaysOn = refusal.New(refusal.Malformed, "Encryption is always on: deleting someone works by destroying their key, so nothing is ever stored in the clear.")

// ToggleSetting sets any other built-in switch.
type ToggleSetting struct {
	Setting events.Setting
	Enabled bool
}

// Decide implements writer.Command.
func (c ToggleSetting) Decide(m state.Moment) ([]events.Event, error) {
	if c.Setting == settingsview.UseEncryption && !c.Enabled {
		return nil, cmp.Or(m.RequireAdmin(), error(ErrEncryptionAlwaysOn))
	}
	return toggle(m, c.Setting, c.Enabled, events.SettingToggled{Setting: c.Setting, Enabled: c.Enabled})
}

// toggle records nothing for a switch that is already as asked.
func toggle(m state.Moment, name events.Setting, enabled bool, toggled events.Event) ([]events.Event, error) {
	if err := m.RequireAdmin(); err != nil || m.Settings.On(name) == enabled {
		return nil, err
	}
	return []events.Event{toggled}, nil
}
