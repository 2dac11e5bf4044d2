package migration

import (
	"fmt"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/vaultview"
)

// idsPerEvent keeps a list of IDs well within a commit.
const idsPerEvent = 10_000

func (p *planner) planShares() {
	shares := byKey(p.source.Shares, func(share twofauth.Share) int64 { return share.Account })
	for _, account := range p.source.Accounts {
		var named []events.UserID
		withAll := false
		for _, share := range shares[account.ID] {
			if share.AllUsers {
				withAll = true
			} else if share.With != account.Owner {
				named = append(named, events.UserID(share.With))
			}
		}
		p.planSharesOf(account, vaultview.Distinct(named), withAll)
	}
}

// planSharesOf keeps, of an account that has both kinds, the kind that decides access.
func (p *planner) planSharesOf(account twofauth.Account, named []events.UserID, withAll bool) {
	id, both := events.AccountID(account.ID), withAll && len(named) > 0
	if both && p.m.Settings.On(settingsview.EnableAllUsersSharing) {
		named = nil
		p.Report.leave(fmt.Sprintf("the named shares of account %d", id), "it is shared with all users")
	} else if both {
		withAll = false
		p.Report.leave(fmt.Sprintf("the share of account %d with all users", id), "that scope is off, and the account has named shares")
	}
	if withAll {
		p.add(events.AllUsersShareGranted{Account: id, Owner: events.UserID(account.Owner)})
		p.Report.Moved.Shares++
	}
	for users := range slices.Chunk(named, idsPerEvent) {
		p.add(events.ShareGranted{Account: id, Users: users})
		p.Report.Moved.Shares += len(users)
	}
}

// planArrangement follows the shares, since people also file what they borrow.
func (p *planner) planArrangement() {
	assignments := byKey(p.source.Assignments, func(assignment twofauth.Assignment) int64 { return assignment.Group })
	for _, group := range p.source.Groups {
		var accounts []events.AccountID
		for _, assignment := range assignments[group.ID] {
			accounts = append(accounts, events.AccountID(assignment.Account))
		}
		for some := range slices.Chunk(accounts, idsPerEvent) {
			p.add(events.AccountsFiled{User: events.UserID(group.Owner), Group: events.GroupID(group.ID), Sealed: events.Seal(some)})
		}
	}
	for _, order := range p.source.Orders {
		accounts := make([]events.AccountID, len(order.Accounts))
		for i, account := range order.Accounts {
			accounts[i] = events.AccountID(account)
		}
		// Each event puts its accounts first.
		for _, some := range slices.Backward(slices.Collect(slices.Chunk(accounts, idsPerEvent))) {
			p.add(events.AccountsOrdered{User: events.UserID(order.User), Sealed: events.Seal(some)})
		}
	}
}
