package vaultview

import (
	"slices"

	"github.com/twofold/twofold/events"
)

// Limits on a group's name.
const (
	// MaxGroupName is in characters.
	MaxGroupName = 32
	// AllGroupName belongs to the list of all accounts, which is no real group.
	AllGroupName = "All"
)

// Group is a snapshot of one user's group.
type Group struct {
	ID    events.GroupID
	Owner events.UserID
	events.GroupDetails
}

// Group returns a group that has not been deleted, whoever asks.
func (v *Vault) Group(id events.GroupID) (Group, bool) {
	group, exists := v.groups[id]
	return group, exists
}

// Groups lists a user's groups in their order.
func (v *Vault) Groups(user events.UserID) []Group {
	ids := v.shelf(user).groups
	groups := make([]Group, len(ids))
	for i, id := range ids {
		groups[i] = v.groups[id]
	}
	return groups
}

// NextGroupID returns the ID for the next group.
func (v *Vault) NextGroupID() events.GroupID { return v.lastGroup + 1 }

func (v *Vault) applyArrangement(event events.Event) {
	switch e := event.(type) {
	case events.GroupCreated:
		v.lastGroup = max(v.lastGroup, e.Group)
		put(&v.groups, e.Group, Group{ID: e.Group, Owner: e.User, GroupDetails: e.Private})
		mine := v.ensureShelf(e.User)
		mine.groups = append(mine.groups, e.Group)
	case events.GroupUpdated:
		put(&v.groups, e.Group, Group{ID: e.Group, Owner: e.User, GroupDetails: e.Private})
	case events.GroupDeleted:
		delete(v.groups, e.Group)
		mine := v.ensureShelf(e.User)
		mine.groups = slices.DeleteFunc(mine.groups, func(id events.GroupID) bool { return id == e.Group })
	case events.GroupsOrdered:
		mine := v.ensureShelf(e.User)
		mine.groups = Distinct(e.Private, mine.groups)
	case events.AccountsFiled:
		for _, account := range e.Private {
			v.move(e.User, account, func(at *place) { at.group = e.Group })
		}
	case events.AccountsOrdered:
		v.order(e.User, e.Private)
	}
}

// Distinct joins lists of IDs, keeping the first place of each.
func Distinct[ID comparable](lists ...[]ID) []ID {
	joined, seen := []ID{}, map[ID]bool{}
	for _, list := range lists {
		for _, id := range list {
			if !seen[id] {
				joined, seen[id] = append(joined, id), true
			}
		}
	}
	return joined
}
