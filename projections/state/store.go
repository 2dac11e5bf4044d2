package state

import (
	"context"
	"fmt"
	"sync"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/progress"
	"github.com/twofold/twofold/projections/preferences"
)

// Witness remembers the latest commit outside the store.
type Witness interface {
	Note(seen eventlog.Link) error
}

// Store keeps the live state. Commits are folded into it one at a time; any
// number of goroutines read it.
type Store struct {
	log     *eventlog.Log
	keys    *keyring.Keyring
	witness Witness
	policy  *preferences.Policy
	clock   clockwork.Clock

	folding sync.Mutex // taken before mu
	mu      sync.RWMutex
	state   *State
	folded  progress.Mark[eventlog.Position]
}

// NewStore returns a store that is empty until [Store.Rebuild].
func NewStore(log *eventlog.Log, keys *keyring.Keyring, witness Witness, policy *preferences.Policy, clock clockwork.Clock) *Store {
	return &Store{log: log, keys: keys, witness: witness, policy: policy, clock: clock, state: New(policy)}
}

// Name names the projection.
func (*Store) Name() string { return "state" }

// Progress is the position of the last commit folded.
func (s *Store) Progress() *progress.Mark[eventlog.Position] { return &s.folded }

// Resume returns the position after which folding goes on.
func (s *Store) Resume(context.Context) (eventlog.Position, error) { return s.folded.Get(), nil }

// Rebuild refolds the state from the log. The old one serves until then.
func (s *Store) Rebuild(ctx context.Context) error {
	s.folding.Lock()
	defer s.folding.Unlock()
	fresh := New(s.policy)
	replay := Replay{Log: s.log, Open: s.open, Folded: func(step Step) { s.keys.Retire(step.Retired...) }}
	if err := replay.Into(ctx, fresh, s.log.Known()); err != nil {
		return err
	}
	s.mu.Lock()
	s.state = fresh
	s.mu.Unlock()
	s.folded.Set(fresh.Tip.Position)
	return nil
}

func (s *Store) open(ctx context.Context, commit eventlog.Commit) ([]Change, error) {
	return Changes(ctx, s.keys, commit)
}

// Fold checks and folds the next commits. It passes over those that it has already.
func (s *Store) Fold(ctx context.Context, commits []eventlog.Stored) error {
	s.folding.Lock()
	defer s.folding.Unlock()
	for _, stored := range commits {
		if stored.Position <= s.state.Tip.Position {
			continue
		}
		commit, err := s.log.Key().Open(stored)
		if err == nil {
			err = s.fold(ctx, commit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// FoldOwn folds a commit that this node has just stored, which is quicker than
// waiting for the worker. If the worker is folding or rebuilding, it does wait.
func (s *Store) FoldOwn(ctx context.Context, commit eventlog.Commit) error {
	if !s.folding.TryLock() {
		return s.Await(ctx, commit.Position)
	}
	defer s.folding.Unlock()
	if commit.Position <= s.state.Tip.Position {
		return nil
	}
	return s.fold(ctx, commit)
}

func (s *Store) fold(ctx context.Context, commit eventlog.Commit) error {
	if err := s.state.Tip.Check(commit); err != nil {
		return err
	}
	changes, err := s.open(ctx, commit)
	if err != nil {
		return err
	}
	// Noted first, so that no commit is acknowledged and not remembered.
	if err := s.witness.Note(commit.Tip().Link); err != nil {
		return fmt.Errorf("remembering the head of the log: %w", err)
	}
	s.mu.Lock()
	s.keys.Retire(s.state.Apply(changes...)...)
	s.state.Tip = commit.Tip()
	s.mu.Unlock()
	s.folded.Set(commit.Position)
	return nil
}
