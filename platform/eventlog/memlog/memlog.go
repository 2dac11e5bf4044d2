// Package memlog keeps a log in memory, for tests that need no real store.
package memlog

import (
	"bytes"
	"context"
	"sync"

	"github.com/twofold/twofold/platform/eventlog"
)

// Log is an eventlog.Backend that lasts as long as the process.
type Log struct {
	mu     sync.Mutex
	drafts []eventlog.Draft // only ever appended to
	grown  chan struct{}    // closed and replaced by each append
}

// New returns an empty log.
func New() *Log {
	return &Log{grown: make(chan struct{})}
}

// Name implements eventlog.Backend.
func (*Log) Name() string { return "memory" }

// Append implements eventlog.Backend.
func (l *Log) Append(ctx context.Context, draft eventlog.Draft) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if draft.Position != eventlog.Position(len(l.drafts))+1 {
		return eventlog.ErrConflict
	}
	draft.Bytes = bytes.Clone(draft.Bytes)
	l.drafts = append(l.drafts, draft)
	close(l.grown)
	l.grown = make(chan struct{})
	return nil
}

// Head implements eventlog.Backend.
func (l *Log) Head(ctx context.Context) (eventlog.Position, error) {
	drafts, _ := l.snapshot()
	return eventlog.Position(len(drafts)), ctx.Err()
}

// Read implements eventlog.Backend.
func (l *Log) Read(ctx context.Context, first, last eventlog.Position, visit func(eventlog.Stored) error) error {
	drafts, _ := l.snapshot()
	return each(ctx, between(drafts, first, last), false, visit)
}

// ReadState implements eventlog.Backend.
func (l *Log) ReadState(ctx context.Context, last eventlog.Position, visit func(eventlog.Stored) error) error {
	drafts, _ := l.snapshot()
	return each(ctx, between(drafts, 1, last), true, visit)
}

// Follow implements eventlog.Backend.
func (l *Log) Follow(ctx context.Context, first eventlog.Position, visit func(eventlog.Stored) error) error {
	for {
		drafts, grown := l.snapshot()
		head := eventlog.Position(len(drafts))
		if err := each(ctx, between(drafts, first, head), false, visit); err != nil {
			return err
		}
		first = max(first, head+1)
		select {
		case <-grown:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (l *Log) snapshot() ([]eventlog.Draft, <-chan struct{}) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.drafts, l.grown
}

func between(drafts []eventlog.Draft, first, last eventlog.Position) []eventlog.Draft {
	first, last = max(first, 1), min(last, eventlog.Position(len(drafts)))
	if first > last {
		return nil
	}
	return drafts[first-1 : last]
}

func each(ctx context.Context, drafts []eventlog.Draft, stateOnly bool, visit func(eventlog.Stored) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, draft := range drafts {
		if stateOnly && !draft.State {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(eventlog.Stored{Position: draft.Position, Bytes: draft.Bytes}); err != nil {
			return err
		}
	}
	return nil
}
