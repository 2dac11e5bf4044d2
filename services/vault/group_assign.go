package vault

import (
	"context"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// AssignAccounts moves accounts to one of the caller's groups, all or none.
// Unknown IDs are skipped.
type AssignAccounts struct {
	Group    events.GroupID
	Accounts []events.AccountID
}

// Decide implements [writer.Command].
func (c AssignAccounts) Decide(m state.Moment) ([]events.Event, error) {
	if len(c.Accounts) == 0 {
		return nil, errIDsRequired("ids")
	}
	if _, err := ownGroup(m, c.Group); err != nil {
		return nil, err
	}
	entries, err := pick(c.Accounts, m.VisibleAccount)
	return file(m, c.Group, entries...), err
}

// Assign runs [AssignAccounts], and returns the group with its new count.
func (s *Service) Assign(ctx context.Context, caller state.Caller, group events.GroupID, ids []events.AccountID) (Group, error) {
	if err := s.writer.Run(ctx, caller, AssignAccounts{group, ids}); err != nil {
		return Group{}, err
	}
	return s.Group(ctx, caller, group)
}

// WithdrawAccounts takes accounts out of the caller's groups, all or none.
// Unknown IDs are skipped.
type WithdrawAccounts struct{ Accounts []events.AccountID }

// Decide implements [writer.Command].
func (c WithdrawAccounts) Decide(m state.Moment) ([]events.Event, error) {
	entries, err := pick(c.Accounts, m.VisibleAccount)
	return file(m, 0, entries...), err
}

// Withdraw runs [WithdrawAccounts].
func (s *Service) Withdraw(ctx context.Context, caller state.Caller, ids []events.AccountID) error {
	return s.writer.Run(ctx, caller, WithdrawAccounts{ids})
}

// file moves those entries that are not in the group already.
func file(m state.Moment, group events.GroupID, entries ...vaultview.Entry) []events.Event {
	moved := slices.DeleteFunc(entries, func(e vaultview.Entry) bool { return e.Group == group })
	if len(moved) == 0 {
		return nil
	}
	return []events.Event{events.AccountsFiled{User: m.Me.ID, Group: group, Sealed: events.Seal(idsOf(moved))}}
}
