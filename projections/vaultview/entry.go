package vaultview

import (
	"cmp"
	"iter"
	"slices"

	"github.com/twofold/twofold/events"
)

// place is where one user keeps one account.
type place struct {
	// group may have been deleted since. Its ID is never used again.
	group events.GroupID
	// rank is negative once placed, so that unplaced accounts come last.
	rank int64
}

// Entry is an account as one user has it.
type Entry struct {
	*Account
	Access Access
	// Group is the user's own group, or 0.
	Group events.GroupID
	// Shared and SharedWithAll tell the owner of shares in force. At most one is true.
	Shared, SharedWithAll bool

	rank int64
}

// Entry returns an account if the user may get its codes.
func (v *Vault) Entry(user events.UserID, account events.AccountID, t Terms) (Entry, bool) {
	if r := v.accounts[account]; r != nil {
		return v.entry(r, user, t)
	}
	return Entry{}, false
}

// Entries yields every account whose codes a user may get, in no order.
func (v *Vault) Entries(user events.UserID, t Terms) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for r := range v.reach(user) {
			if entry, visible := v.entry(r, user, t); visible && !yield(entry) {
				return
			}
		}
	}
}

// Sort puts one user's entries in their order: unplaced ones last, by ID.
func Sort(entries []Entry) {
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.ID, b.ID)) })
}

func (v *Vault) entry(r *record, user events.UserID, t Terms) (Entry, bool) {
	access := r.access(user, t)
	if access == None {
		return Entry{}, false
	}
	at := r.placeOf(user)
	entry := Entry{Account: r.Account, Access: access, Group: v.groups[at.group].ID, rank: at.rank}
	if access == Owner {
		entry.SharedWithAll = r.sharedWithAll(t)
		entry.Shared = !entry.SharedWithAll && r.sharedByName(t)
	}
	return entry, true
}

func (r *record) placeOf(user events.UserID) place {
	switch {
	case r.Owner == user:
		return r.place
	case r.lending == nil:
		return place{}
	}
	return r.lending.places[user]
}

// move changes where a user keeps an account, if they have it at all.
func (v *Vault) move(user events.UserID, account events.AccountID, change func(*place)) {
	switch r := v.accounts[account]; {
	case r == nil:
	case r.Owner == user:
		change(&r.place)
	case r.lending != nil && r.lending.covers(user):
		at := r.lending.places[user]
		change(&at)
		put(&r.lending.places, user, at)
	}
}

func (v *Vault) order(user events.UserID, accounts []events.AccountID) {
	mine := v.ensureShelf(user)
	for _, account := range slices.Backward(accounts) {
		mine.front--
		v.move(user, account, func(at *place) { at.rank = mine.front })
	}
}
