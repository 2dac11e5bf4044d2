package state

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
)

// ErrUnavailable means that this node cannot be sure of its state.
var ErrUnavailable = refusal.New(refusal.Unavailable, "The log cannot be reached, so nothing was read or changed. Try again shortly.")

const catchUpTimeout = 5 * time.Second

// Query runs ask on a state that holds every command answered before the call.
// Folding waits meanwhile, so ask must be quick and must not call the store.
func Query[T any](ctx context.Context, s *Store, caller Caller, ask func(Moment) (T, error)) (answer T, err error) {
	view := viewOf(ctx)
	if view == nil || !view.caughtUp.Load() {
		if err := s.CatchUp(ctx); err != nil {
			return answer, err
		}
	}
	s.Read(func(state *State) {
		view.saw(state.Tip.Position)
		var moment Moment
		if moment, err = state.At(s.Now(state), caller); err == nil {
			answer, err = ask(moment)
		}
	})
	return answer, err
}

// Check is Query for a question whose only answer is an error.
func (s *Store) Check(ctx context.Context, caller Caller, check func(Moment) error) error {
	_, err := Query(ctx, s, caller, func(m Moment) (struct{}, error) { return struct{}{}, check(m) })
	return err
}

// CatchUp waits until the state has reached the head of the log.
func (s *Store) CatchUp(ctx context.Context) error {
	head, err := s.log.Head(ctx)
	if err != nil {
		return ErrUnavailable.Because(err)
	}
	return s.Await(ctx, head)
}

// Await waits, for a few seconds at most, until the state holds a position.
func (s *Store) Await(ctx context.Context, position eventlog.Position) error {
	if s.folded.Get() >= position {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, catchUpTimeout)
	defer cancel()
	if err := s.folded.Await(ctx, position); err != nil {
		return ErrUnavailable.Because(err)
	}
	return nil
}

// Read shows the state as it is, which may be behind the log. Folding waits
// until look returns.
func (s *Store) Read(look func(*State)) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	look(s.state)
}

// Now is the clock's time, but never before the state's last commit, so that a
// clock set back revives nothing that has expired.
func (s *Store) Now(state *State) time.Time {
	if now := s.clock.Now(); now.After(state.Tip.Time) {
		return now.UTC()
	}
	return state.Tip.Time
}

// View follows one request through its queries and commands. It spares all but
// the first a check of the log's head, and knows which position they reflect.
type View struct {
	caughtUp atomic.Bool
	position atomic.Uint64
}

type viewKey struct{}

// WithView starts a view. A long-lived request starts a new one whenever it
// needs to be sure of the head again.
func WithView(ctx context.Context) (context.Context, *View) {
	view := new(View)
	return context.WithValue(ctx, viewKey{}, view), view
}

// Saw tells the context's view, if any, that it reflects a position.
func Saw(ctx context.Context, position eventlog.Position) { viewOf(ctx).saw(position) }

func viewOf(ctx context.Context) *View {
	view, _ := ctx.Value(viewKey{}).(*View)
	return view
}

func (v *View) saw(position eventlog.Position) {
	if v != nil {
		v.caughtUp.Store(true)
		v.position.Store(uint64(position))
	}
}

// Position returns the position that the latest answer reflects, if there was one.
func (v *View) Position() (eventlog.Position, bool) {
	return eventlog.Position(v.position.Load()), v.caughtUp.Load()
}
