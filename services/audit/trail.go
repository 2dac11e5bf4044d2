package audit

import (
	"maps"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// trail follows one user's access through history. Time only ever takes access
// away, so looking after each change finds all that they ever had.
type trail struct {
	user     events.UserID
	accounts map[events.AccountID]*Exposed
}

func (t *trail) note(m state.Moment, r events.Recorded) {
	switch e := r.Event.(type) {
	case events.SharingToggled, events.AllUsersSharingToggled:
		t.lookAtAll(m)
	case events.UserRegistered:
		if e.User == t.user {
			t.lookAtAll(m)
		}
	case events.AccountCreated:
		if e.Owner == t.user {
			t.expose(e.Account).SecretSeen = true
		}
	case events.AccountUpdated:
		if exposed := t.accounts[e.Account]; exposed != nil && e.SecretChanged {
			access := m.Access(t.user, e.Account)
			exposed.Rotated = access == vaultview.None
			exposed.SecretSeen = exposed.SecretSeen || access == vaultview.Owner
		}
	default:
		subject := e.Subject()
		if account := events.AccountID(subject.ID); subject.Kind == events.AccountSubject && m.Access(t.user, account) != vaultview.None {
			t.expose(account)
		}
	}
}

func (t *trail) lookAtAll(m state.Moment) {
	if _, exists := m.Users.Get(t.user); exists {
		for entry := range m.Vault.Entries(t.user, m.Terms()) {
			t.expose(entry.ID)
		}
	}
}

func (t *trail) expose(account events.AccountID) *Exposed {
	if t.accounts[account] == nil {
		t.accounts[account] = &Exposed{Account: account, CouldSee: true}
	}
	t.accounts[account].Rotated = false
	return t.accounts[account]
}

// end returns the accounts as they stand after the last change.
func (t *trail) end(m state.Moment) []Exposed {
	found := make([]Exposed, 0, len(t.accounts))
	for _, id := range slices.Sorted(maps.Keys(t.accounts)) {
		exposed := *t.accounts[id]
		_, exists := m.Vault.Get(id)
		exposed.Deleted, exposed.CanSee = !exists, m.Access(t.user, id) != vaultview.None
		found = append(found, exposed)
	}
	return found
}
