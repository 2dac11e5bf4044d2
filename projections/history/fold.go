package history

import (
	"context"
	"database/sql"
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

var errDiscarded = errors.New("the history index was discarded, and is being built again")

// Fold checks and indexes the next commits, all or none. It passes over those
// that a repair has indexed already.
func (x *Index) Fold(ctx context.Context, commits []eventlog.Stored) error {
	x.writing.Lock()
	defer x.writing.Unlock()
	for len(commits) > 0 && commits[0].Position <= x.tip.Position {
		commits = commits[1:]
	}
	switch {
	case len(commits) == 0:
		return nil
	case x.db == nil || commits[0].Position > x.tip.Position+1:
		return errDiscarded
	}
	// A cancellable context costs the driver a goroutine for each statement.
	ctx = context.WithoutCancel(ctx)
	err := x.index(ctx, commits)
	if damaged(err) {
		x.mu.Lock()
		defer x.mu.Unlock()
		err = errors.Join(err, x.startOver(ctx))
	}
	return err
}

func (x *Index) index(ctx context.Context, commits []eventlog.Stored) error {
	if err := x.present(); err != nil {
		return err
	}
	tip, added := x.tip, []events.Recorded(nil)
	err := x.write(ctx, func(in inserter) error {
		for _, stored := range commits {
			commit, err := x.log.Extend(tip, stored)
			if err != nil {
				return err
			}
			recorded, err := in.commit(commit, x.count+number(len(added)))
			if err != nil {
				return err
			}
			tip, added = commit.Tip(), append(added, recorded...)
		}
		return in.exec(`UPDATE tip SET position = ?, hash = ?`, tip.Position, tip.Hash[:])
	})
	if err != nil {
		return err
	}
	for _, recorded := range added {
		x.owners.apply(recorded)
		x.recent.add(x.count, x.termsOf(recorded))
		x.count++
	}
	x.tip = tip
	x.folded.Set(tip.Position)
	return x.storeFullBlocks(ctx)
}

func (x *Index) storeFullBlocks(ctx context.Context) error {
	for {
		block, postings := x.recent.oldest()
		if postings == nil || block == x.count/blockSize {
			return nil
		}
		if err := x.write(ctx, func(in inserter) error { return in.block(block, postings) }); err != nil {
			return err
		}
		x.recent.drop(block)
	}
}

func (x *Index) write(ctx context.Context, insert func(inserter) error) error {
	tx, err := x.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // does nothing after a commit
	if err := insert(inserter{ctx: ctx, tx: tx, prepared: map[string]*sql.Stmt{}}); err != nil {
		return err
	}
	return tx.Commit()
}
