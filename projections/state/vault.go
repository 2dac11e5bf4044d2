package state

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/vaultview"
)

// Refusals that anything about an account can meet.
var (
	ErrUnknownAccount = refusal.New(refusal.NotFound, "There is no such account.")
	ErrNotOwner       = refusal.New(refusal.Forbidden, "Only the account's owner may do this.")
	ErrNoAccess       = refusal.New(refusal.Forbidden, "This account is neither yours nor shared with you.")
	// ErrSharingOff is worded as 2FAuth's clients expect.
	ErrSharingOff = refusal.New(refusal.Disallowed, "Sharing feature is disabled")
)

// Terms returns the switches and the time that decide which shares are in
// force. To ask of the past, use Moment{State: past, Now: then}.
func (m Moment) Terms() vaultview.Terms {
	return vaultview.Terms{
		Sharing:  m.Settings.On(settingsview.EnableSharing),
		AllUsers: m.Settings.On(settingsview.EnableAllUsersSharing),
		Now:      m.Now,
	}
}

// Access says what an account is to any user. It is None if either is missing.
func (m Moment) Access(user events.UserID, account events.AccountID) vaultview.Access {
	if _, exists := m.Users.Get(user); !exists {
		return vaultview.None
	}
	return m.Vault.Access(user, account, m.Terms())
}

// Recipients lists, by ID, who besides its owner may get an account's codes.
func (m Moment) Recipients(account events.AccountID) (users []events.UserID) {
	terms := m.Terms()
	if share, exists := m.Vault.AllUsersShare(account); exists && share.InForce(terms) {
		for _, user := range m.Users.All() {
			if m.Vault.Access(user.ID, account, terms) == vaultview.Recipient {
				users = append(users, user.ID)
			}
		}
		return users
	}
	for _, share := range m.Vault.NamedShares(account) {
		if share.InForce(terms) {
			users = append(users, share.User)
		}
	}
	return users
}

// AccountLabel returns "Service (account)" if the user owns or borrows it.
func (m Moment) AccountLabel(user events.UserID, account events.AccountID) (string, bool) {
	if m.Access(user, account) == vaultview.None {
		return "", false
	}
	found, _ := m.Vault.Get(account)
	return found.Label(), !found.Erased
}

// VisibleAccount returns an account to a caller who owns or borrows it.
func (m Moment) VisibleAccount(id events.AccountID) (vaultview.Entry, error) {
	if err := m.RequireUser(); err != nil {
		return vaultview.Entry{}, err
	}
	if entry, visible := m.Vault.Entry(m.Me.ID, id, m.Terms()); visible {
		return entry, nil
	}
	if _, exists := m.Vault.Get(id); exists {
		return vaultview.Entry{}, ErrNoAccess
	}
	return vaultview.Entry{}, ErrUnknownAccount
}

// OwnedAccount returns an account to a caller who owns it.
func (m Moment) OwnedAccount(id events.AccountID) (vaultview.Entry, error) {
	entry, err := m.VisibleAccount(id)
	if entry.Access == vaultview.Recipient {
		return vaultview.Entry{}, ErrNotOwner
	}
	return entry, err
}
