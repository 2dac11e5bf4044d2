package vault

import (
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
)

// errIDsRequired refuses a batch of nothing.
func errIDsRequired(field string) error { return refusal.Field(field, "Give at least one ID.") }

// pick resolves a batch. It skips repeats and unknown IDs, and fails on any
// account that find refuses.
func pick(ids []events.AccountID, find func(events.AccountID) (vaultview.Entry, error)) (picked []vaultview.Entry, err error) {
	for _, id := range vaultview.Distinct(ids) {
		entry, err := find(id)
		if errors.Is(err, state.ErrUnknownAccount) {
			continue
		} else if err != nil {
			return nil, err
		}
		picked = append(picked, entry)
	}
	return picked, nil
}

func idsOf(entries []vaultview.Entry) []events.AccountID {
	ids := make([]events.AccountID, len(entries))
	for i, entry := range entries {
		ids[i] = entry.ID
	}
	return ids
}
