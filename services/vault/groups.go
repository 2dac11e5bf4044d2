package vault

import (
	"cmp"
	"context"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// Refusals to touch a group.
var (
	ErrOthersGroup = refusal.New(refusal.Forbidden, "This group is someone else's.")
	ErrAllGroup    = refusal.New(refusal.Forbidden, "All is the list of every account, and cannot be changed.")
)

// Group is one of the caller's groups or, with the ID 0, all their accounts.
type Group struct {
	ID events.GroupID
	events.GroupDetails
	// Accounts counts those that the caller can see now.
	Accounts int
}

var allGroup = vaultview.Group{GroupDetails: events.GroupDetails{Name: vaultview.AllGroupName}}

// ownGroup returns a group that the caller may change.
func ownGroup(m state.Moment, id events.GroupID) (vaultview.Group, error) {
	if id == 0 {
		return vaultview.Group{}, cmp.Or(m.RequireUser(), error(ErrAllGroup))
	}
	return readableGroup(m, id)
}

// readableGroup is ownGroup, but takes the group of all accounts too.
func readableGroup(m state.Moment, id events.GroupID) (vaultview.Group, error) {
	if err := m.RequireUser(); err != nil || id == 0 {
		return allGroup, err
	}
	switch group, exists := m.Vault.Group(id); {
	case !exists:
		return vaultview.Group{}, state.ErrUnknownGroup
	case group.Owner != m.Me.ID:
		return vaultview.Group{}, ErrOthersGroup
	default:
		return group, nil
	}
}

func counted(m state.Moment, groups ...vaultview.Group) []Group {
	counts := map[events.GroupID]int{}
	for entry := range m.Vault.Entries(m.Me.ID, m.Terms()) {
		if counts[allGroup.ID]++; entry.Group != 0 {
			counts[entry.Group]++
		}
	}
	list := make([]Group, len(groups))
	for i, group := range groups {
		list[i] = Group{ID: group.ID, GroupDetails: group.GroupDetails, Accounts: counts[group.ID]}
	}
	return list
}

// Groups lists the group of all accounts, and then the caller's in their order.
func (s *Service) Groups(ctx context.Context, caller state.Caller) ([]Group, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]Group, error) {
		return counted(m, slices.Insert(m.Vault.Groups(m.Me.ID), 0, allGroup)...), m.RequireUser()
	})
}

// Group returns one of [Service.Groups].
func (s *Service) Group(ctx context.Context, caller state.Caller, id events.GroupID) (Group, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Group, error) {
		group, err := readableGroup(m, id)
		if err != nil {
			return Group{}, err
		}
		return counted(m, group)[0], nil
	})
}
