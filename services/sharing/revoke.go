package sharing

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// RevokeShare ends one user's named share, if there is one.
type RevokeShare struct {
	Account events.AccountID
	User    events.UserID
}

// Decide implements [writer.Command].
func (c RevokeShare) Decide(m state.Moment) ([]events.Event, error) {
	_, unknown := m.User(c.User)
	if err := cmp.Or(m.RequireUser(), unknown, admit(m, c.Account, nil)); err != nil {
		return nil, err
	}
	if _, withAll := allUsersShare(m, c.Account); withAll {
		return nil, ErrSharedWithAll
	}
	if share, exists := m.Vault.NamedShare(c.Account, c.User); exists {
		return revokeNamed(m, c.Account, share), nil
	}
	return nil, nil
}

// Revoke runs [RevokeShare].
func (s *Service) Revoke(ctx context.Context, caller state.Caller, account events.AccountID, user events.UserID) error {
	return s.writer.Run(ctx, caller, RevokeShare{account, user})
}

// RevokeAllShares ends every share of an account, even one that is asleep.
type RevokeAllShares struct{ Account events.AccountID }

// Decide implements [writer.Command].
func (c RevokeAllShares) Decide(m state.Moment) ([]events.Event, error) {
	if err := admit(m, c.Account, nil); err != nil {
		return nil, err
	}
	return append(revokeNamed(m, c.Account, m.Vault.NamedShares(c.Account)...), revokeAllUsersShare(m, c.Account)...), nil
}

// RevokeAll runs [RevokeAllShares].
func (s *Service) RevokeAll(ctx context.Context, caller state.Caller, account events.AccountID) error {
	return s.writer.Run(ctx, caller, RevokeAllShares{account})
}

// revokeNamed keeps expired shares apart, since their users lose nothing.
func revokeNamed(m state.Moment, account events.AccountID, shares ...vaultview.Share) (revoked []events.Event) {
	terms := m.Terms()
	for _, dormant := range []bool{false, true} {
		var users []events.UserID
		for _, share := range shares {
			if share.InForce(terms) != dormant {
				users = append(users, share.User)
			}
		}
		if len(users) > 0 {
			revoked = append(revoked, events.ShareRevoked{Account: account, Users: users, Dormant: dormant})
		}
	}
	return revoked
}

func revokeAllUsersShare(m state.Moment, account events.AccountID) []events.Event {
	share, exists := m.Vault.AllUsersShare(account)
	if !exists {
		return nil
	}
	return []events.Event{events.AllUsersShareRevoked{Account: account, Owner: m.Me.ID, Dormant: !share.InForce(m.Terms())}}
}
