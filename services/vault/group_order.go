package vault

import (
	"context"
	"errors"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/services/writer"
)

// OrderGroups puts groups before the caller's others. Unknown IDs are skipped,
// as is 0, which always comes first.
type OrderGroups struct{ First []events.GroupID }

// Decide answers with all the caller's groups.
func (c OrderGroups) Decide(m state.Moment) ([]events.GroupID, []events.Event, error) {
	if len(c.First) == 0 {
		return nil, nil, errIDsRequired("orderedIds")
	}
	var first, all []events.GroupID
	for _, id := range c.First {
		group, err := readableGroup(m, id)
		if err != nil && !errors.Is(err, state.ErrUnknownGroup) {
			return nil, nil, err
		} else if group.ID != 0 {
			first = append(first, id)
		}
	}
	for _, group := range m.Vault.Groups(m.Me.ID) {
		all = append(all, group.ID)
	}
	order := vaultview.Distinct(first, all)
	if slices.Equal(order, all) {
		return order, nil, nil
	}
	return order, []events.Event{events.GroupsOrdered{User: m.Me.ID, Sealed: events.Seal(order)}}, nil
}

// ReorderGroups runs [OrderGroups].
func (s *Service) ReorderGroups(ctx context.Context, caller state.Caller, first []events.GroupID) ([]events.GroupID, error) {
	return writer.Answer(ctx, s.writer, caller, OrderGroups{first})
}
