package vaultview

import (
	"maps"

	"github.com/twofold/twofold/events"
)

func (v *Vault) applySharing(recorded events.Recorded) {
	switch e := recorded.Event.(type) {
	case events.ShareGranted:
		v.lend(e.Account, func(r *record) {
			for _, user := range e.Users {
				put(&r.lending.named, user, Share{User: user, Since: recorded.Time, ExpiresAt: e.ExpiresAt})
				put(&v.ensureShelf(user).borrowed, r.ID, r)
			}
		})
	case events.ShareRevoked:
		v.lend(e.Account, func(r *record) {
			for _, user := range e.Users {
				v.forget(r, user)
			}
		})
	case events.AllUsersShareGranted:
		v.lend(e.Account, func(r *record) { v.shareWithAll(r, Share{Since: recorded.Time, ExpiresAt: e.ExpiresAt}) })
	case events.AllUsersShareRevoked:
		v.lend(e.Account, v.unshareWithAll)
	case events.ShareRescheduled:
		v.lend(e.Account, func(r *record) { r.lending.reschedule(e) })
	}
}

func (v *Vault) lend(account events.AccountID, change func(*record)) {
	r := v.accounts[account]
	if r == nil {
		return
	}
	if r.lending == nil {
		r.lending = new(lending)
	}
	change(r)
}

// shareWithAll leaves the named recipients their places, since they keep the account.
func (v *Vault) shareWithAll(r *record, share Share) {
	for user := range r.lending.named {
		delete(v.shelf(user).borrowed, r.ID)
	}
	r.lending.named, r.lending.all = nil, &share
	put(&v.withAll, r.ID, r)
}

func (v *Vault) unshareWithAll(r *record) {
	r.lending.all = nil
	delete(v.withAll, r.ID)
	maps.DeleteFunc(r.lending.places, func(user events.UserID, _ place) bool { return !r.lending.covers(user) })
}

// forget drops a user's named share of an account, and where they kept it.
func (v *Vault) forget(r *record, user events.UserID) {
	if r.lending != nil {
		delete(r.lending.named, user)
		delete(r.lending.places, user)
		delete(v.shelf(user).borrowed, r.ID)
	}
}

func (l *lending) covers(user events.UserID) bool {
	_, named := l.named[user]
	return named || l.all != nil
}

func (l *lending) reschedule(e events.ShareRescheduled) {
	if len(e.Users) == 0 && l.all != nil {
		l.all.ExpiresAt = e.ExpiresAt
	}
	for _, user := range e.Users {
		if share, named := l.named[user]; named {
			share.ExpiresAt = e.ExpiresAt
			l.named[user] = share
		}
	}
}
