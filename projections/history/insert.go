package history

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// inserter writes rows in one transaction, which closes its statements.
type inserter struct {
	ctx      context.Context
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
}

// commit stores a commit whose events are numbered from first, and returns them.
func (in inserter) commit(commit eventlog.Commit, first number) ([]events.Recorded, error) {
	envelopes, err := envelope.All(commit)
	if err != nil {
		return nil, err
	}
	recorded := make([]events.Recorded, len(envelopes))
	for i, sealed := range envelopes {
		if recorded[i], err = sealed.Public(); err != nil {
			return nil, err
		}
		if err := in.event(first+number(i), sealed, recorded[i].Event); err != nil {
			return nil, fmt.Errorf("indexing event %s: %w", sealed.ID, err)
		}
	}
	next := first + number(len(envelopes))
	return recorded, in.exec(`INSERT INTO commits VALUES (?, ?, ?, ?)`, commit.Position, first, next, commit.Time.UnixMicro())
}

func (in inserter) event(n number, sealed envelope.Envelope, event events.Event) error {
	row, err := encodeRow(n, sealed)
	if err != nil {
		return err
	}
	if err := in.exec(`INSERT INTO events VALUES (?, ?)`, int64(n), row); err != nil {
		return err
	}
	if account, owner, changed := ownerAfter(event); changed {
		return in.exec(`INSERT INTO owners VALUES (?, ?, ?, ?)`, n, account, owner, sealed.Header.Position)
	}
	if visitor, visited := visitorOf(event); visited {
		return in.exec(`INSERT OR REPLACE INTO visits VALUES (?, ?)`, visitor, sealed.Header.Time.UnixMicro())
	}
	return nil
}

func (in inserter) block(block number, postings map[term]posting) error {
	for _, t := range slices.Sorted(maps.Keys(postings)) {
		key := postingKey(block, t)
		if err := in.exec(`INSERT INTO postings VALUES (?, ?)`, key, withChecksum(key, slices.Clip(postings[t]))); err != nil {
			return err
		}
	}
	return in.exec(`UPDATE tip SET blocks = ?`, block+1)
}

func (in inserter) exec(query string, args ...any) (err error) {
	statement := in.prepared[query]
	if statement == nil {
		if statement, err = in.tx.PrepareContext(in.ctx, query); err != nil {
			return err
		}
		in.prepared[query] = statement
	}
	_, err = statement.ExecContext(in.ctx, args...)
	return err
}
