package history

import (
	"context"
	"database/sql"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

const catchUpTimeout = 5 * time.Second

// ErrBehind means that the index does not yet hold what was asked for.
var ErrBehind = refusal.New(refusal.Unavailable, "History is still being indexed. Try again shortly.")

// each runs a query on an index that holds at least a position, and calls scan
// for each row.
func (x *Index) each(ctx context.Context, atLeast eventlog.Position, scan func(*sql.Rows) error, query string, args ...any) error {
	patience, cancel := context.WithTimeout(ctx, catchUpTimeout)
	defer cancel()
	if err := x.folded.Await(patience, atLeast); err != nil {
		return ErrBehind
	}
	x.mu.RLock()
	defer x.mu.RUnlock()
	if x.db == nil && atLeast == 0 {
		return nil
	} else if x.db == nil || x.folded.Get() < atLeast {
		return ErrBehind
	}
	rows, err := x.db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
