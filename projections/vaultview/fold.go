package vaultview

import "github.com/twofold/twofold/events"

// Fallout is what an event took with it.
type Fallout struct {
	// Accounts ended with their owner.
	Accounts []events.AccountID
	// Icons lost the last account that showed them.
	Icons []events.IconID
}

// Apply folds one event.
func (v *Vault) Apply(r events.Recorded) (fallout Fallout) {
	switch e := r.Event.(type) {
	case events.AccountCreated:
		v.create(e)
	case events.AccountUpdated:
		fallout.Icons = v.update(e.Account, func(a *Account) {
			a.describe(e.Private)
			a.Icon = e.Icon
		})
	case events.CounterAdvanced:
		v.update(e.Account, func(a *Account) { a.OTP.Counter = e.Private })
	case events.AccountTransferred:
		v.transfer(e)
	case events.AccountDeleted:
		fallout.Icons = v.remove(e.Account)
	case events.UserDeleted:
		return v.removeUser(e.User)
	default:
		v.applySharing(r)
		v.applyArrangement(e)
	}
	return fallout
}

func (v *Vault) create(e events.AccountCreated) {
	account := &Account{ID: e.Account, Owner: e.Owner, Icon: e.Icon, URI: e.Private.URI, Erased: e.Erased}
	account.describe(e.Private)
	r := &record{Account: account, place: place{group: e.Group}}
	v.lastAccount = max(v.lastAccount, e.Account)
	put(&v.accounts, e.Account, r)
	put(&v.ensureShelf(e.Owner).owned, e.Account, r)
	v.countIcon(account, +1)
}

func (v *Vault) update(id events.AccountID, change func(*Account)) (released []events.IconID) {
	r := v.accounts[id]
	if r == nil {
		return nil
	}
	before, after := r.Account, *r.Account
	change(&after)
	r.Account = &after
	v.countIcon(r.Account, +1)
	return v.countIcon(before, -1)
}

func (v *Vault) transfer(e events.AccountTransferred) {
	r := v.accounts[e.Account]
	if r == nil {
		return
	}
	oldPlace, newPlace := r.place, r.placeOf(e.To)
	delete(v.shelf(e.From).owned, e.Account)
	put(&v.ensureShelf(e.To).owned, e.Account, r)
	v.update(e.Account, func(a *Account) { a.Owner = e.To })
	v.forget(r, e.To)
	r.place = newPlace
	v.move(e.From, e.Account, func(at *place) { *at = oldPlace })
}

func (v *Vault) remove(id events.AccountID) (released []events.IconID) {
	r := v.accounts[id]
	if r == nil {
		return nil
	}
	for user := range v.lendingOf(id).named {
		v.forget(r, user)
	}
	delete(v.shelf(r.Owner).owned, id)
	delete(v.withAll, id)
	delete(v.accounts, id)
	return v.countIcon(r.Account, -1)
}

func (v *Vault) removeUser(user events.UserID) (fallout Fallout) {
	for r := range v.reach(user) {
		if r.Owner != user {
			v.forget(r, user)
			continue
		}
		fallout.Accounts = append(fallout.Accounts, r.ID)
		fallout.Icons = append(fallout.Icons, v.remove(r.ID)...)
	}
	for _, group := range v.shelf(user).groups {
		delete(v.groups, group)
	}
	delete(v.shelves, user)
	return fallout
}
