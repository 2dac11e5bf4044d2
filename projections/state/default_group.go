package state

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/preferences"
)

// followActiveGroup is the defaultGroup that means "the one I am looking at".
const followActiveGroup = -1

// DefaultGroup returns the group of their own in which the caller likes new
// accounts to go, or 0.
func (m Moment) DefaultGroup() events.GroupID {
	chosen := m.Preferences(m.Me)
	id := preferences.DefaultGroup.Of(chosen)
	if id == followActiveGroup {
		id = preferences.ActiveGroup.Of(chosen)
	}
	if group, _ := m.Vault.Group(events.GroupID(id)); group.Owner == m.Me.ID {
		return group.ID
	}
	return 0
}
