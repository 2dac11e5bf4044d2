package vault

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// DeleteAccounts ends accounts that the caller owns, all or none. Unknown IDs
// are skipped.
type DeleteAccounts struct{ Accounts []events.AccountID }

// Decide implements [writer.Command].
func (c DeleteAccounts) Decide(m state.Moment) (deleted []events.Event, err error) {
	entries, err := pick(c.Accounts, m.OwnedAccount)
	for _, entry := range entries {
		deleted = append(deleted, events.AccountDeleted{Account: entry.ID, Owner: entry.Owner})
	}
	return deleted, err
}

// Delete runs [DeleteAccounts], and returns once their keys are destroyed.
func (s *Service) Delete(ctx context.Context, caller state.Caller, ids ...events.AccountID) error {
	return s.writer.Run(ctx, caller, DeleteAccounts{ids})
}
