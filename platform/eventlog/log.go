package eventlog

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/twofold/twofold/platform/progress"
)

// Options say how a [Log] uses its store.
type Options struct {
	Key MACKey
	// Shared means that other nodes may append, so the head has to be asked
	// for and followed.
	Shared bool
	// Admit, if set, can refuse an append before it is sent.
	Admit func() error
}

// Log is one node's access to the log. It keeps the latest commits in memory,
// so that projections which keep up never have to ask the store.
type Log struct {
	backend Backend
	options Options

	mu          sync.Mutex
	recent      []Stored // consecutive, ending before, at or after known
	recentBytes int
	known       progress.Mark[Position]

	heads headChecks
}

// Open reads the store's head.
func Open(ctx context.Context, backend Backend, options Options) (*Log, error) {
	l := &Log{backend: backend, options: options}
	if _, err := l.AskHead(ctx); err != nil {
		return nil, fmt.Errorf("reading the head of the log: %w", err)
	}
	return l, nil
}

// Key returns the key that writes and checks commits' MACs.
func (l *Log) Key() MACKey { return l.options.Key }

// Shared reports whether other nodes may append.
func (l *Log) Shared() bool { return l.options.Shared }

// Known returns the highest position that this node has heard of.
func (l *Log) Known() Position { return l.known.Get() }

// Hears waits a while for word of a position, and reports whether it came.
func (l *Log) Hears(ctx context.Context, position Position, within time.Duration) bool {
	ctx, cancel := context.WithTimeout(ctx, within)
	defer cancel()
	return l.known.Await(ctx, position) == nil
}

// Head returns a position at or after every commit that any node acknowledged
// before the call.
func (l *Log) Head(ctx context.Context) (Position, error) {
	if !l.options.Shared {
		return l.Known(), nil
	}
	return l.heads.join(ctx, l.AskHead)
}

// AskHead is Head, but always asks the store.
func (l *Log) AskHead(ctx context.Context) (Position, error) {
	head, err := l.backend.Head(ctx)
	if err != nil {
		return 0, err
	}
	l.learn(head)
	return head, nil
}

// learn takes the store's word that the log has reached a position.
func (l *Log) learn(position Position) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if position > l.Known() {
		l.known.Set(position)
	}
}

// Commit returns the commit at a position, with its MAC checked.
func (l *Log) Commit(ctx context.Context, position Position) (Commit, error) {
	stored, found, err := l.stored(ctx, position)
	if err != nil {
		return Commit{}, err
	}
	if !found {
		return Commit{}, missing(position)
	}
	return l.options.Key.Open(stored)
}

// TipAt returns the tip of the log as it was at a position.
func (l *Log) TipAt(ctx context.Context, position Position) (Tip, error) {
	if position == 0 {
		return Tip{}, nil
	}
	commit, err := l.Commit(ctx, position)
	return commit.Tip(), err
}

func (l *Log) stored(ctx context.Context, position Position) (stored Stored, found bool, err error) {
	err = l.backend.Read(ctx, position, position, func(s Stored) error {
		stored, found = s, true
		return nil
	})
	return stored, found, err
}
