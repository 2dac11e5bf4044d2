package preferences

import (
	"encoding/json"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
)

// ErrUnknown means that no preference has that name.
var ErrUnknown = refusal.New(refusal.NotFound, "There is no such preference.")

// Set is one user's preferences as they take effect. It never changes.
type Set struct {
	policy *Policy
	saved  map[string]json.RawMessage
}

// Entry is one preference of a set.
type Entry struct {
	Key    string          `json:"key"`
	Value  json.RawMessage `json:"value"`
	Locked bool            `json:"locked"`
}

func (s Set) value(d *definition) json.RawMessage {
	rule := s.policy.rules[d.index]
	if value, saved := s.saved[d.name]; saved && !rule.imposed {
		return value
	}
	return rule.fallback
}

func (s Set) entry(d *definition) Entry {
	return Entry{Key: d.name, Value: s.value(d), Locked: s.policy.rules[d.index].locked}
}

// Entry returns the preference with a name, or [ErrUnknown].
func (s Set) Entry(name string) (Entry, error) {
	d, known := byName[name]
	if !known {
		return Entry{}, ErrUnknown
	}
	return s.entry(d), nil
}

// Entries lists every preference.
func (s Set) Entries() []Entry {
	entries := make([]Entry, len(catalog))
	for i, d := range catalog {
		entries[i] = s.entry(d)
	}
	return entries
}

// MarshalJSON gives an object with every preference.
func (s Set) MarshalJSON() ([]byte, error) {
	object := make([]byte, 0, 1280)
	for _, d := range catalog {
		object = append(append(append(object, `,"`...), d.name...), `":`...)
		object = append(object, s.value(d)...)
	}
	object[0] = '{'
	return append(object, '}'), nil
}

// Parse returns a value in the form in which it is stored, or refuses it.
func Parse(name string, value json.RawMessage) (json.RawMessage, error) {
	d, known := byName[name]
	if !known {
		return nil, ErrUnknown
	}
	if scalar.Empty(value) {
		return nil, refusal.Field("value", "A value is required.")
	}
	parsed, ok := d.parse(value)
	if !ok {
		return nil, refusal.Field("value", "The value of "+name+" must be "+d.expects+".")
	}
	return parsed, nil
}
