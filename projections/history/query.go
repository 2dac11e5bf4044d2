package history

import (
	"cmp"
	"context"
	"database/sql"
	"strconv"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

const catchUpTimeout = 5 * time.Second

// ErrBehind means that the index does not yet hold what was asked for.
var ErrBehind = refusal.New(refusal.Unavailable, "History is still being indexed. Try again shortly.")

// read runs a query on an index that holds at least a position. If the query
// finds damage, it runs again on a rebuilt index.
func read[T any](ctx context.Context, x *Index, atLeast eventlog.Position, query func(reader) (T, error)) (answer T, err error) {
	if atLeast == 0 {
		return answer, nil
	}
	patience, cancel := context.WithTimeout(ctx, catchUpTimeout)
	defer cancel()
	for repaired := false; ; repaired = true {
		if err := x.folded.Await(patience, atLeast); err != nil {
			return answer, ErrBehind
		}
		var db *sql.DB
		answer, db, err = readOnce(ctx, x, atLeast, query)
		switch {
		case repaired || (db == nil && x.folded.Get() >= atLeast):
			return answer, err
		case damaged(err):
			if err := x.replace(ctx, db); err != nil {
				return answer, ErrBehind.Because(err)
			}
		case db != nil:
			return answer, err
		}
	}
}

// readOnce also returns the database that it read, if it could read one.
func readOnce[T any](ctx context.Context, x *Index, atLeast eventlog.Position, query func(reader) (T, error)) (answer T, db *sql.DB, err error) {
	x.mu.RLock()
	defer x.mu.RUnlock()
	if x.db == nil || x.folded.Get() < atLeast {
		return answer, nil, ErrBehind
	}
	if err = x.present(); err == nil {
		answer, err = query(reader{ctx: ctx, Index: x})
	}
	return answer, x.db, err
}

// reader is the index while its file cannot be replaced.
type reader struct {
	*Index
	ctx context.Context
}

// each scans every row into the same destinations, and calls visit after each.
func (r reader) each(query string, args, into []any, visit func() error) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	// Statements are short, and watching a context costs a goroutine for each.
	rows, err := r.db.QueryContext(context.WithoutCancel(r.ctx), query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if rows.Scan(into...) != nil {
			return errDamaged
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return rows.Err()
}

// one scans a row that must be there.
func (r reader) one(query string, args []any, into ...any) error {
	missing := errDamaged
	err := r.each(query, args, into, func() error {
		missing = nil
		return nil
	})
	return cmp.Or(err, missing)
}

// list is a set of integers, for `IN (SELECT value FROM json_each(?))`.
func list[T ~int64](values []T) string {
	text := []byte{'['}
	for i, value := range values {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(value), 10)
	}
	return string(append(text, ']'))
}
