package audit

import (
	"context"
	"slices"
	"sync"
	"time"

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
func (s *Service) retrace(ctx context.Context, last eventlog.Position, after func(state.Moment, events.Recorded)) (*state.State, error) {
	past := state.New(s.policy)
	return past, state.Replay{Log: s.log, Open: s.changes, Folded: func(step state.Step) {
		for _, change := range step.Changes {
			after(state.Moment{State: past, Now: step.Time}, change.Recorded)
		}
	}}.Into(ctx, past, last)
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
