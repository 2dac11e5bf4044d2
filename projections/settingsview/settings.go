// Package settingsview is the read model of the administrators' settings.
package settingsview

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
)

// Settings is the read model. The zero value holds the defaults.
type Settings struct {
	stored map[string]json.RawMessage
}

// Entry is one setting.
type Entry struct {
	Key   string          `json:"key"`
	Value json.RawMessage `json:"value"`
}

// Apply folds one event.
func (s *Settings) Apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.SharingToggled:
		s.store(string(EnableSharing), scalar.JSON(e.Enabled))
	case events.AllUsersSharingToggled:
		s.store(string(EnableAllUsersSharing), scalar.JSON(e.Enabled))
	case events.SettingToggled:
		s.store(string(e.Setting), scalar.JSON(e.Enabled))
	case events.SettingChanged:
		s.store(e.Private.Name, e.Private.Value)
	case events.SettingRemoved:
		delete(s.stored, e.Private.Name)
	}
}

func (s *Settings) store(name string, value json.RawMessage) {
	if s.stored == nil {
		s.stored = map[string]json.RawMessage{}
	}
	s.stored[name] = value
}

// Get returns a built-in or custom setting.
func (s *Settings) Get(name string) (Entry, bool) {
	if value, stored := s.stored[name]; stored {
		return Entry{name, value}, true
	}
	builtIn, exists := LookUp(name)
	return Entry{name, builtIn.Default}, exists
}

// Value returns a built-in setting's value.
func (s *Settings) Value(name events.Setting) json.RawMessage {
	entry, _ := s.Get(string(name))
	return entry.Value
}

// On reports whether a switch is on.
func (s *Settings) On(name events.Setting) bool { return bytes.Equal(s.Value(name), on) }

// Text returns a setting that holds text, or "".
func (s *Settings) Text(name events.Setting) string {
	text, _ := scalar.Text(s.Value(name))
	return text
}

// Stored reports whether a setting has been given a value.
func (s *Settings) Stored(name string) bool {
	_, stored := s.stored[name]
	return stored
}

// All lists the built-in settings, and then the custom ones by name.
func (s *Settings) All() []Entry {
	entries := make([]Entry, 0, len(builtIns))
	for _, builtIn := range builtIns {
		entries = append(entries, Entry{string(builtIn.Name), s.Value(builtIn.Name)})
	}
	return append(entries, s.Custom()...)
}

// Custom lists the settings that administrators made up, by name.
func (s *Settings) Custom() (entries []Entry) {
	for _, name := range slices.Sorted(maps.Keys(s.stored)) {
		if _, isBuiltIn := LookUp(name); !isBuiltIn {
			entries = append(entries, Entry{name, s.stored[name]})
		}
	}
	return entries
}
