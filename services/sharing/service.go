// Package sharing is the commands and queries by which an owner lends an
// account's codes to others, or gives the account away.
package sharing

import (
	"cmp"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// Refusals about the share with all users. The first is worded as 2FAuth's
// clients expect.
var (
	ErrAllUsersOff   = refusal.New(refusal.Disallowed, "All Users sharing scope is disabled")
	ErrSharedWithAll = refusal.New(refusal.Conflict, "This account is shared with all users. Stop sharing it before naming anyone.")
)

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	hasher *password.Hasher
	guard  *throttle.Guard
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, hasher *password.Hasher, guard *throttle.Guard) *Service {
	return &Service{writer: w, state: store, hasher: hasher, guard: guard}
}

// Shareable refuses an unknown account, and any while sharing is switched off.
func Shareable(m state.Moment, account events.AccountID) error {
	if _, exists := m.Vault.Get(account); !exists {
		return state.ErrUnknownAccount
	}
	if !m.Terms().Sharing {
		return state.ErrSharingOff
	}
	return nil
}

// ShareableWithAll is [Shareable] with the switch for the all-users scope too.
func ShareableWithAll(m state.Moment, account events.AccountID) error {
	if err := Shareable(m, account); err != nil || m.Terms().AllUsers {
		return err
	}
	return ErrAllUsersOff
}

// admit passes the owner, refusing in the order that 2FAuth's clients expect.
func admit(m state.Moment, account events.AccountID, problems refusal.Fields) error {
	_, notOwner := m.OwnedAccount(account)
	return cmp.Or(m.RequireUser(), Shareable(m, account), problems.Err(), notOwner)
}

func checkExpiry(m state.Moment, expiresAt time.Time) (problems refusal.Fields) {
	const lastYear = 9999 // that RFC 3339 can write
	switch {
	case expiresAt.IsZero():
	case !expiresAt.After(m.Now):
		problems.Add("expires_at", "The expiry must be in the future.")
	case expiresAt.UTC().Year() > lastYear:
		problems.Add("expires_at", "The expiry is too far away. Leave it out for a share that does not expire.")
	}
	return problems
}

// allUsersShare returns the share with all users if it is in force.
func allUsersShare(m state.Moment, account events.AccountID) (vaultview.Share, bool) {
	if share, exists := m.Vault.AllUsersShare(account); exists && share.InForce(m.Terms()) {
		return share, true
	}
	return vaultview.Share{}, false
}

// namedShare returns the share with one user if it is in force.
func namedShare(m state.Moment, account events.AccountID, user events.UserID) (vaultview.Share, bool) {
	if share, exists := m.Vault.NamedShare(account, user); exists && share.InForce(m.Terms()) {
		return share, true
	}
	return vaultview.Share{}, false
}
