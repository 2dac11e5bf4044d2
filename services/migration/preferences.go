package migration

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
)

func (p *planner) planPreferences() {
	for _, user := range p.source.Users {
		unknown := 0
		for _, name := range slices.Sorted(maps.Keys(user.Preferences)) {
			if scalar.Empty(user.Preferences[name]) {
				continue
			}
			value, err := preferences.Parse(name, user.Preferences[name])
			switch {
			case errors.Is(err, preferences.ErrUnknown):
				unknown++
			case err != nil:
				p.Report.leave(ofUser("the preference "+name, user.ID), "its value is not one that it can have, so the default applies")
			case p.namesStrangeGroup(user.ID, name, value):
				p.Report.leave(ofUser("the preference "+name, user.ID), "they have no such group")
			default:
				p.add(events.PreferenceSet{User: events.UserID(user.ID), Sealed: events.Seal(events.NamedValue{Name: name, Value: value})})
				p.Report.Moved.Preferences++
			}
		}
		if unknown > 0 {
			p.Report.leave(ofUser(fmt.Sprintf("other preferences (%d)", unknown), user.ID), "Twofold has none by those names")
		}
	}
}

// namesStrangeGroup passes the numbers below 1, which stand for no real group.
func (p *planner) namesStrangeGroup(user int64, name string, value json.RawMessage) bool {
	if name != preferences.ActiveGroup.Name() && name != preferences.DefaultGroup.Name() {
		return false
	}
	id, _ := scalar.Int(value)
	group, _ := p.m.Vault.Group(events.GroupID(id))
	return id > 0 && group.Owner != events.UserID(user)
}
