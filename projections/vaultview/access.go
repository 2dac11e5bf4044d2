package vaultview

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// Terms is all that access depends on outside the vault.
type Terms struct {
	// Sharing and AllUsers are the two switches.
	Sharing, AllUsers bool
	Now               time.Time
}

// Share is a grant to one user, or to all.
type Share struct {
	// User is 0 for all users.
	User  events.UserID
	Since time.Time
	// ExpiresAt is the first instant without access, or zero for never.
	ExpiresAt time.Time
}

// InForce reports whether the share gives access.
func (s Share) InForce(t Terms) bool {
	return t.Sharing && (s.User != 0 || t.AllUsers) && (s.ExpiresAt.IsZero() || t.Now.Before(s.ExpiresAt))
}

// Access is what an account is to a user.
type Access uint8

// The kinds of access. Roles play no part.
const (
	// None may not even learn the label.
	None Access = iota
	// Recipient gets the label and codes, never the secret.
	Recipient
	// Owner may do everything.
	Owner
)

// Access says what an account is to a user who exists.
func (v *Vault) Access(user events.UserID, account events.AccountID, t Terms) Access {
	if r := v.accounts[account]; r != nil {
		return r.access(user, t)
	}
	return None
}

func (r *record) access(user events.UserID, t Terms) Access {
	if r.Owner == user {
		return Owner
	}
	if user == 0 || r.lending == nil {
		return None
	}
	if share, named := r.lending.named[user]; named && share.InForce(t) || r.sharedWithAll(t) {
		return Recipient
	}
	return None
}

func (r *record) sharedWithAll(t Terms) bool {
	return r.lending != nil && r.lending.all != nil && r.lending.all.InForce(t)
}

func (r *record) sharedByName(t Terms) bool {
	if r.lending == nil || !t.Sharing {
		return false
	}
	for _, share := range r.lending.named {
		if share.InForce(t) {
			return true
		}
	}
	return false
}

// NamedShare returns an account's share with one user, in force or not.
func (v *Vault) NamedShare(account events.AccountID, user events.UserID) (Share, bool) {
	share, exists := v.lendingOf(account).named[user]
	return share, exists
}

// NamedShares lists an account's named shares, in force or not, by user.
func (v *Vault) NamedShares(account events.AccountID) (shares []Share) {
	for _, share := range v.lendingOf(account).named {
		shares = append(shares, share)
	}
	slices.SortFunc(shares, func(a, b Share) int { return cmp.Compare(a.User, b.User) })
	return shares
}

// AllUsersShare returns an account's share with all users, in force or not.
func (v *Vault) AllUsersShare(account events.AccountID) (Share, bool) {
	if all := v.lendingOf(account).all; all != nil {
		return *all, true
	}
	return Share{}, false
}

func (v *Vault) lendingOf(account events.AccountID) lending {
	if r := v.accounts[account]; r != nil && r.lending != nil {
		return *r.lending
	}
	return lending{}
}

// reach yields once each account that a user owns or has a share of, in force or not.
func (v *Vault) reach(user events.UserID) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		mine := v.shelf(user)
		for _, r := range mine.owned {
			if !yield(r) {
				return
			}
		}
		for _, r := range mine.borrowed {
			if !yield(r) {
				return
			}
		}
		for id, r := range v.withAll {
			if r.Owner != user && mine.borrowed[id] == nil && !yield(r) {
				return
			}
		}
	}
}
