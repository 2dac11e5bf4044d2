package audit

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// A refold takes a core and a second copy of the state, so few run at once. It
// holds no lock, and commands go on beside it.
const (
	maxRefolds     = 1
	refoldPatience = 20 * time.Second
)

// ErrBusy means that too many questions about the past are waiting.
var ErrBusy = refusal.New(refusal.Unavailable, "Other questions about the past are being answered. Try again shortly.")

// refolding runs work when it is its turn.
func refolding[T any](ctx context.Context, s *Service, work func() (T, error)) (none T, err error) {
	select {
	case s.refolds <- struct{}{}:
		defer func() { <-s.refolds }()
		return work()
	case <-time.After(refoldPatience):
		return none, ErrBusy
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// retrace refolds the state up to a position, and shows it after every change.
func (s *Service) retrace(ctx context.Context, last eventlog.Position, after func(state.Moment, events.Recorded)) error {
	past := state.New(s.policy)
	_, err := s.log.WalkState(ctx, last, func(commit eventlog.Commit) error {
		changes, err := state.Changes(ctx, s.keys, commit)
		past.Apply(changes...)
		for _, change := range changes {
			after(state.Moment{State: past, Now: commit.Time}, change.Recorded)
		}
		return err
	})
	return err
}
