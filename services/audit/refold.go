package audit

import (
	"context"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// A refold keeps the processor busy and makes a second copy of the state, so few
// run at once. It holds no lock, and commands go on beside it.
const (
	maxRefolds     = 1
	refoldPatience = 20 * time.Second
	readAhead      = 64 // commits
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
// Reading the log and folding it take about as long, so they run side by side.
func (s *Service) retrace(ctx context.Context, last eventlog.Position, after func(state.Moment, events.Recorded)) (*state.State, error) {
	group, ctx := errgroup.WithContext(ctx)
	commits := make(chan eventlog.Commit, readAhead)
	var tip eventlog.Tip
	group.Go(func() (err error) {
		defer close(commits)
		tip, err = s.log.WalkState(ctx, last, func(commit eventlog.Commit) error {
			select {
			case commits <- commit:
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		return err
	})
	past := state.New(s.policy)
	group.Go(func() error {
		for commit := range commits {
			changes, err := s.changes(ctx, commit)
			if err != nil {
				return err
			}
			past.Apply(changes...)
			for _, change := range changes {
				after(state.Moment{State: past, Now: commit.Time}, change.Recorded)
			}
		}
		return nil
	})
	err := group.Wait()
	past.Tip = tip
	return past, err
}

// changes returns a commit's state events. Those of accounts stay sealed, as if
// erased: access follows from public parts, and an audit needs no secret.
func (s *Service) changes(ctx context.Context, commit eventlog.Commit) (changes []state.Change, err error) {
	envelopes, err := envelope.All(commit)
	for i := 0; i < len(envelopes) && err == nil; i++ {
		var change state.Change
		switch sealed := envelopes[i]; {
		case sealed.Effect == events.Activity:
			continue
		case slices.Contains(accountTypes(), sealed.Record.Type):
			change.Recorded, err = sealed.Public()
		default:
			change.Recorded, err = sealed.Open(ctx, s.keys)
		}
		changes = append(changes, change)
	}
	return changes, err
}

var accountTypes = sync.OnceValue(func() []events.Type {
	return typesWhere(func(e events.Event) bool { return e.Subject().Kind == events.AccountSubject })
})
