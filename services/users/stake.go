package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// Stake is what hangs on a user, for whoever is about to delete them.
type Stake struct {
	// Owned counts their 2FA accounts, and Received those shared with them.
	Owned, Received int
	OnlyAdmin       bool
	// AsksPassword means that the caller would confirm leaving with their password.
	AsksPassword bool
}

// Stake answers the user themselves, or an administrator.
func (s *Service) Stake(ctx context.Context, caller state.Caller, id events.UserID) (Stake, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (Stake, error) {
		user, err := m.Me, m.RequireUser()
		if id != m.Me.ID {
			user, err = m.Administer(id)
		}
		if err != nil {
			return Stake{}, err
		}
		stake := Stake{Owned: m.Vault.OwnedCount(id), OnlyAdmin: m.Users.IsLastAdmin(user), AsksPassword: m.AsksPassword()}
		for range m.Vault.Entries(id, m.Terms()) {
			stake.Received++
		}
		stake.Received -= stake.Owned
		return stake, nil
	})
}
