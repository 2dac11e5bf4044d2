// Package vaultview is the read model of accounts, groups and shares. All that
// decides access comes from public parts, so it also answers for a past whose
// labels and secrets have been erased.
package vaultview

import (
	"iter"
	"maps"
	"slices"

	"github.com/twofold/twofold/events"
)

// Vault is the read model. The zero value is ready to use.
type Vault struct {
	accounts map[events.AccountID]*record
	// withAll holds the accounts that have a share with all users, in force or not.
	withAll map[events.AccountID]*record
	shelves map[events.UserID]*shelf
	groups  map[events.GroupID]Group
	icons   map[events.IconID][]iconUse

	lastAccount events.AccountID
	lastGroup   events.GroupID
}

// record is an account with all that hangs on it.
type record struct {
	*Account
	place place
	// lending is nil for an account that was never shared, as most are.
	lending *lending
}

type lending struct {
	named map[events.UserID]Share
	all   *Share
	// places has entries only for users whom named or all covers.
	places map[events.UserID]place
}

// shelf indexes what one user has, so that their requests touch nothing else.
type shelf struct {
	owned map[events.AccountID]*record
	// borrowed holds the accounts with a named share, in force or not.
	borrowed map[events.AccountID]*record
	groups   []events.GroupID
	// front is the lowest rank given so far.
	front int64
}

// shelf returns a copy for reading, which is empty for a user who has nothing.
func (v *Vault) shelf(user events.UserID) shelf {
	if s := v.shelves[user]; s != nil {
		return *s
	}
	return shelf{}
}

func (v *Vault) ensureShelf(user events.UserID) *shelf {
	if v.shelves[user] == nil {
		put(&v.shelves, user, new(shelf))
	}
	return v.shelves[user]
}

func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// Get returns an account that has not been deleted, whoever asks.
func (v *Vault) Get(id events.AccountID) (*Account, bool) {
	if r := v.accounts[id]; r != nil {
		return r.Account, true
	}
	return nil, false
}

// IDs lists every account in ascending order.
func (v *Vault) IDs() []events.AccountID { return slices.Sorted(maps.Keys(v.accounts)) }

// OwnedCount returns the number of accounts that a user owns.
func (v *Vault) OwnedCount(user events.UserID) int { return len(v.shelf(user).owned) }

// Owned yields a user's own accounts, in no order.
func (v *Vault) Owned(user events.UserID) iter.Seq[*Account] {
	return func(yield func(*Account) bool) {
		for _, r := range v.shelf(user).owned {
			if !yield(r.Account) {
				return
			}
		}
	}
}

// NextAccountID returns the ID for the next account.
func (v *Vault) NextAccountID() events.AccountID { return v.lastAccount + 1 }

// Reserve keeps IDs up to these from being given out. Only a fold may call it.
func (v *Vault) Reserve(account events.AccountID, group events.GroupID) {
	v.lastAccount, v.lastGroup = max(v.lastAccount, account), max(v.lastGroup, group)
}
