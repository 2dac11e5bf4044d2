package twofauth

import (
	"context"
	"database/sql"
)

// LastIDs are the highest IDs that 2FAuth gave out, to rows that are read or not.
// Those of deleted rows count too, if the database lets its counters be read.
type LastIDs struct {
	User, Account, Group int64
}

func (r *reader) readLastIDs(ctx context.Context) (err error) {
	for table, last := range map[string]*int64{"users": &r.LastIDs.User, "twofaccounts": &r.LastIDs.Account, "groups": &r.LastIDs.Group} {
		if *last, err = r.db.lastID(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

// lastID is 0 for a table that does not exist.
func (d *database) lastID(ctx context.Context, table string) (int64, error) {
	if found, err := d.has(ctx, table); !found {
		return 0, err
	}
	var highest, counter sql.NullInt64
	if err := d.tx.QueryRowContext(ctx, "SELECT max(id) FROM "+d.quote+table+d.quote).Scan(&highest); err != nil {
		return 0, d.explain(table, err)
	}
	if d.counterTable != "" {
		if found, err := d.has(ctx, d.counterTable); !found {
			return highest.Int64, err
		}
	}
	err := d.tx.QueryRowContext(ctx, d.counterQuery, table).Scan(&counter)
	return max(highest.Int64, counter.Int64), d.explain(table, err)
}
