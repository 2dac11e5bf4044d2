package vault

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// OrderAccounts puts accounts first in the caller's list. The others keep their
// order, and unknown IDs are skipped.
type OrderAccounts struct{ First []events.AccountID }

// Decide answers with the whole list.
func (c OrderAccounts) Decide(m state.Moment) ([]events.AccountID, []events.Event, error) {
	if len(c.First) == 0 {
		return nil, nil, errIDsRequired("orderedIds")
	}
	first, err := pick(c.First, m.VisibleAccount)
	if err != nil {
		return nil, nil, err
	}
	all := visibleEntries(m)
	vaultview.Sort(all)
	order := vaultview.Distinct(idsOf(first), idsOf(all))
	if len(first) == 0 {
		return order, nil, nil
	}
	return order, []events.Event{events.AccountsOrdered{User: m.Me.ID, Sealed: events.Seal(order)}}, nil
}

// Reorder runs [OrderAccounts].
func (s *Service) Reorder(ctx context.Context, caller state.Caller, first []events.AccountID) ([]events.AccountID, error) {
	return writer.Answer(ctx, s.writer, caller, OrderAccounts{first})
}
