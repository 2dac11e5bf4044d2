package vault

import (
	"context"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// ListAccounts shows the accounts that the caller owns or borrows.
type ListAccounts struct {
	// IDs, unless nil, narrows the list. Those that the caller may not see are dropped.
	IDs []events.AccountID
	// Group, unless 0, narrows the list to one of the caller's groups.
	Group events.GroupID
	Reveal
}

// Decide implements [writer.Request].
func (c ListAccounts) Decide(m state.Moment) (Sight, []events.Event, error) {
	if _, err := readableGroup(m, c.Group); err != nil {
		return Sight{}, nil, err
	}
	entries := c.candidates(m)
	if c.Group != 0 {
		entries = slices.DeleteFunc(entries, func(e vaultview.Entry) bool { return e.Group != c.Group })
	}
	sight, reveals := see(m, c.Reveal, entries...)
	return sight, reveals, nil
}

func (c ListAccounts) candidates(m state.Moment) (entries []vaultview.Entry) {
	if c.IDs == nil {
		return visibleEntries(m)
	}
	terms := m.Terms()
	for _, id := range vaultview.Distinct(c.IDs) {
		if entry, visible := m.Vault.Entry(m.Me.ID, id, terms); visible {
			entries = append(entries, entry)
		}
	}
	return entries
}

func visibleEntries(m state.Moment) []vaultview.Entry {
	return slices.AppendSeq(make([]vaultview.Entry, 0, m.Vault.OwnedCount(m.Me.ID)), m.Vault.Entries(m.Me.ID, m.Terms()))
}

// List runs [ListAccounts], and answers in the caller's order.
func (s *Service) List(ctx context.Context, caller state.Caller, list ListAccounts) ([]Account, error) {
	return s.look(ctx, caller, list.Reveal, list)
}

// ShowAccount shows one account to its owner or a recipient.
type ShowAccount struct {
	Account events.AccountID
	Reveal
}

// Decide implements [writer.Request].
func (c ShowAccount) Decide(m state.Moment) (Sight, []events.Event, error) {
	entry, err := m.VisibleAccount(c.Account)
	if err != nil {
		return Sight{}, nil, err
	}
	sight, reveals := see(m, c.Reveal, entry)
	return sight, reveals, nil
}

// Show runs [ShowAccount].
func (s *Service) Show(ctx context.Context, caller state.Caller, id events.AccountID, reveal Reveal) (Account, error) {
	return only(s.look(ctx, caller, reveal, ShowAccount{id, reveal}))
}

// Counts is how many accounts a user has.
type Counts struct{ Owned, Borrowed int }

// Count counts the caller's accounts.
func (s *Service) Count(ctx context.Context, caller state.Caller) (Counts, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (counts Counts, _ error) {
		for entry := range m.Vault.Entries(m.Me.ID, m.Terms()) {
			if entry.Access == vaultview.Owner {
				counts.Owned++
			} else {
				counts.Borrowed++
			}
		}
		return counts, m.RequireUser()
	})
}
