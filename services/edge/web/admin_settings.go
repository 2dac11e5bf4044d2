package web

import (
	"encoding/json"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/settings"
)

// storedSettings returns a form that tracks every built-in setting.
func (s *Site) storedSettings(v *visit) (form, error) {
	entries, err := s.settings.All(v.Context(), v.Caller)
	f := newForm("")
	for _, entry := range entries {
		if _, builtIn := settingsview.LookUp(entry.Key); builtIn {
			f.track(entry.Key, entry.Value)
		}
	}
	return f, err
}

// settingChanges returns those of some settings that a form changes, in order,
// or what is wrong with them.
func settingChanges(f form, names []events.Setting) (changes []settingsview.Entry, err error) {
	var problems refusal.Fields
	for _, name := range names {
		change := settingsview.Entry{Key: string(name), Value: settingValue(f, name)}
		if !f.changed(change.Key) {
			continue
		}
		if err := settings.Check(change.Key, change.Value); err != nil {
			problems.Add(change.Key, strings.TrimSuffix(err.Error(), " Separate addresses with | and nothing else."))
		}
		changes = append(changes, change)
	}
	return changes, problems.Err()
}

func settingValue(f form, name events.Setting) json.RawMessage {
	switch name {
	case settingsview.RestrictList:
		return scalar.JSON(typedRestriction(f).List)
	case settingsview.RestrictRule:
		return scalar.JSON(typedRestriction(f).Rule)
	default:
		return scalar.JSON(f.On(string(name)))
	}
}

// saveSettings handles a page's form. It stores nothing unless every change is
// acceptable.
func (s *Site) saveSettings(path string, names []events.Setting, show func(*visit, form) error) handler {
	return func(v *visit) error {
		f, err := v.readForm("")
		if err != nil {
			return err
		}
		changes, err := settingChanges(f, names)
		if err != nil {
			return v.again(f, err, show)
		}
		for _, change := range changes {
			if _, err := s.settings.Put(v.Context(), v.Caller, change.Key, change.Value); err != nil {
				return v.again(f, about(change.Key, err), show)
			}
			f.track(change.Key, change.Value)
		}
		return v.done(path, savedNotice(len(changes)))
	}
}
