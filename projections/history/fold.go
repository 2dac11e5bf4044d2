package history

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// A row's ID packs an event's ID into one integer that sorts the same way.
const indexBits = 16

func rowID(id events.ID) int64 { return int64(id.Position)<<indexBits | int64(id.Index) } //nolint:gosec // positions have 47 bits

func eventID(row int64) events.ID {
	return events.ID{Position: uint64(row >> indexBits), Index: int(row & (1<<indexBits - 1))} //nolint:gosec // row IDs are positive
}

// Fold checks and indexes the next commits, all or none.
func (x *Index) Fold(ctx context.Context, commits []eventlog.Stored) error {
	tip, err := x.index(ctx, commits)
	if corrupt(err) {
		err = errors.Join(err, x.Rebuild(ctx))
	}
	if err != nil {
		return err
	}
	x.tip = tip
	x.folded.Set(tip.Position)
	return nil
}

func (x *Index) index(ctx context.Context, commits []eventlog.Stored) (eventlog.Tip, error) {
	// A cancellable context costs the driver a goroutine for each statement.
	ctx = context.WithoutCancel(ctx)
	tip := x.tip
	tx, err := x.db.BeginTx(ctx, nil)
	if err != nil {
		return tip, err
	}
	defer func() { _ = tx.Rollback() }() // does nothing after a commit
	rows := inserter{tx: tx, prepared: map[string]*sql.Stmt{}}
	for _, stored := range commits {
		commit, err := x.log.Extend(tip, stored)
		if err != nil {
			return tip, err
		}
		if err := rows.commit(ctx, commit); err != nil {
			return tip, err
		}
		tip = commit.Tip()
	}
	if err := rows.exec(ctx, `UPDATE tip SET position = ?, hash = ?`, tip.Position, tip.Hash[:]); err != nil {
		return tip, err
	}
	return tip, tx.Commit()
}

// inserter writes rows in one transaction, which closes its statements.
type inserter struct {
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
}

func (in inserter) commit(ctx context.Context, commit eventlog.Commit) error {
	envelopes, err := envelope.All(commit)
	if err != nil {
		return err
	}
	for _, sealed := range envelopes {
		if err := in.event(ctx, sealed); err != nil {
			return fmt.Errorf("indexing event %s: %w", sealed.ID, err)
		}
	}
	return nil
}

func (in inserter) event(ctx context.Context, sealed envelope.Envelope) error {
	r, err := sealed.Public()
	if err != nil {
		return err
	}
	record, err := json.Marshal(sealed.Record)
	if err != nil {
		return err
	}
	id, micros := rowID(r.ID), r.Time.UnixMicro()
	err = in.exec(ctx, `INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)`,
		id, micros, string(sealed.Record.Type), string(r.Actor), sealed.Header.ID[:], sealed.Header.Epoch[:], record)
	for _, mention := range events.Mentions(r.Event) {
		for _, subject := range mention.Subjects {
			err = errors.Join(err, in.exec(ctx, `INSERT OR IGNORE INTO mentions VALUES (?, ?)`, subject.String(), id))
		}
	}
	if visitor, visited := visitorOf(r.Event); visited {
		err = errors.Join(err, in.exec(ctx, `INSERT OR REPLACE INTO visits VALUES (?, ?)`, visitor, micros))
	}
	return err
}

func (in inserter) exec(ctx context.Context, query string, args ...any) (err error) {
	statement := in.prepared[query]
	if statement == nil {
		if statement, err = in.tx.PrepareContext(ctx, query); err != nil { //nolint:sqlclosecheck // closed with the transaction
			return err
		}
		in.prepared[query] = statement
	}
	_, err = statement.ExecContext(ctx, args...)
	return err
}
