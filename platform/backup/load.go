package backup

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// A batch is what is in flight to the store at once.
const (
	batchCommits = 1000
	batchBytes   = 2 << 20

	appendTimeout = 30 * time.Second
)

// pipelined is a store that takes many commits quicker than one at a time.
type pipelined interface {
	AppendAll(ctx context.Context, drafts []eventlog.Draft) error
}

// Load appends the file's commits to a log that is empty or holds the first of
// them, and gives each icon to store.
func (f File) Load(ctx context.Context, log eventlog.Backend, store func(Icon) error) (Contents, error) {
	held, err := log.Head(ctx)
	if err != nil {
		return Contents{}, err
	}
	pending := batch{log: log}
	contents, err := f.Read(ctx, Visitor{Icon: store, Commit: func(commit eventlog.Commit) error {
		if commit.Position <= held {
			return nil
		}
		return pending.add(ctx, commit)
	}})
	if err == nil {
		err = pending.flush(ctx)
	}
	if err != nil || held == 0 {
		return contents, err
	}
	return contents, contents.confirm(ctx, log)
}

// confirm checks a log of which an earlier attempt wrote some.
func (c Contents) confirm(ctx context.Context, backend eventlog.Backend) error {
	mac := c.Set.Root.Derive(keyring.CommitMAC)
	log, err := eventlog.Open(ctx, backend, eventlog.Options{Key: mac[:]})
	if err != nil {
		return err
	}
	tip, err := log.Walk(ctx, log.Known(), func(eventlog.Commit) error { return nil })
	if err == nil && tip.Link != c.Link {
		err = &eventlog.DamageError{Position: tip.Position, Finding: "is not the backup's last"}
	}
	return err
}

type batch struct {
	log    eventlog.Backend
	drafts []eventlog.Draft
	size   int
}

func (b *batch) add(ctx context.Context, commit eventlog.Commit) error {
	b.drafts = append(b.drafts, eventlog.Draft{Position: commit.Position, ID: commit.ID, State: commit.State, Bytes: commit.Bytes})
	if b.size += len(commit.Bytes); b.size < batchBytes && len(b.drafts) < batchCommits {
		return nil
	}
	return b.flush(ctx)
}

func (b *batch) flush(ctx context.Context) error {
	drafts := b.drafts
	b.drafts, b.size = nil, 0
	if log, can := b.log.(pipelined); can {
		return log.AppendAll(ctx, drafts)
	}
	for _, draft := range drafts {
		limited, cancel := context.WithTimeout(ctx, appendTimeout)
		err := b.log.Append(limited, draft)
		cancel()
		if err != nil {
			return err
		}
	}
	return nil
}
