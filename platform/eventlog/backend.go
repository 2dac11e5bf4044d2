// Package eventlog is the tamper-evident log: the format of a commit, the
// chain that links commits, and the contract of the stores that keep them.
package eventlog

import (
	"context"
	"errors"
)

// Position numbers commits from 1, with no gaps. Zero is the empty log.
type Position uint64

// MaxCommitSize keeps a commit, with a store's own headers, below the 1 MiB
// that NATS and EventStoreDB accept by default.
const MaxCommitSize = 1000 << 10

var (
	// ErrConflict means that the log's length was not the one expected. From
	// [Log.Append], it means that another commit holds the draft's position.
	ErrConflict = errors.New("the log has moved on")

	// ErrStoreFull means that the store refused the commit for lack of space.
	ErrStoreFull = errors.New("the log's store is out of space")
)

// Draft is an encoded commit on its way into a store.
type Draft struct {
	Position Position
	ID       [16]byte // random, and the same when a draft is sent again
	State    bool     // whether ReadState must return it
	Bytes    []byte
}

// Stored is a commit as a store returned it. Nothing in it has been verified.
// The receiver may keep Bytes but not change them.
type Stored struct {
	Position Position
	Bytes    []byte
}

// Backend is a store for commits. It is safe for concurrent use, and knows
// nothing of what a commit holds. Readers get commits in order and once each;
// a commit that the store has lost is passed over, for the chain to notice.
// An error from visit ends the read and is returned.
type Backend interface {
	// Name tells an operator which kind of store this is.
	Name() string

	// Append durably stores the draft if the log's length is one less than
	// its position. Sending a stored draft again never stores it twice, and
	// answers nil or ErrConflict. Nil always means that this draft is at its
	// position. After any error but ErrConflict the outcome is unknown, and on
	// a cluster even then: see [Log.Append].
	Append(ctx context.Context, draft Draft) error

	// Head returns the position of the last commit.
	Head(ctx context.Context) (Position, error)

	// Read visits the commits from first to last, both included. It stops at
	// the head if that comes sooner, and never waits for a new commit.
	Read(ctx context.Context, first, last Position, visit func(Stored) error) error

	// ReadState is Read from position 1, for state commits only.
	ReadState(ctx context.Context, last Position, visit func(Stored) error) error

	// Follow visits the commits from first on, as they arrive, until ctx
	// ends. It outlasts lost connections.
	Follow(ctx context.Context, first Position, visit func(Stored) error) error
}
