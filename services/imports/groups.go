package imports

import (
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

const noticeGroupsRenamed = `Some groups were renamed: a name has at most 32 characters, and cannot be "All".`

// fitGroup makes a name that a group can have.
func fitGroup(name string) string {
	letters := []rune(otp.CleanName(name))
	name = strings.TrimSpace(string(letters[:min(len(letters), vaultview.MaxGroupName)]))
	if strings.EqualFold(name, vaultview.AllGroupName) {
		return name + " imported"
	}
	return name
}

// defaultGroup is where the caller likes new accounts to go, or 0.
func defaultGroup(m state.Moment) events.GroupID {
	const followActiveGroup = -1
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
