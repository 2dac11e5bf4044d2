package writer

import (
	"context"
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Refusals that any command can meet.
var (
	ErrOverloaded = refusal.New(refusal.Unavailable, "The server is overloaded, so nothing was changed. Try again shortly.")
	ErrStopping   = refusal.New(refusal.Unavailable, "The server is stopping, so nothing was changed. Try again shortly.")
	ErrDiskFull   = refusal.New(refusal.Unavailable, "The server's disk is full, so nothing was changed. Its operator must free some space.")
	ErrTooLarge   = refusal.New(refusal.TooLarge, "This is more than can be recorded at once (1 MiB). Do it in smaller steps.")

	ErrOutcomeUnknown = refusal.New(refusal.Unavailable, "The log did not answer in time, so this may or may not have been done. Check before trying again.")
	ErrErasurePending = refusal.New(refusal.Unavailable, "The deletion is recorded, but its keys are not destroyed yet. Twofold keeps trying by itself.")
)

// Command decides what happened. Decide must be pure and quick: it may run more
// than once, and every other command waits for it. The caller's credentials
// have been checked; their rights are for Decide to check.
type Command interface {
	Decide(m state.Moment) ([]events.Event, error)
}

// Request is a command with an answer, such as a new ID or a secret.
type Request[T any] interface {
	Decide(m state.Moment) (T, []events.Event, error)
}

// Record is the command to record events that need no deciding.
type Record []events.Event

// Decide implements Command.
func (r Record) Decide(state.Moment) ([]events.Event, error) { return r, nil }

// Run returns nil once the command's events are on disk, the state reflects
// them, and the keys of whatever they deleted are destroyed. After an error
// nothing was recorded, unless it is [ErrOutcomeUnknown] or [ErrErasurePending].
func (w *Writer) Run(ctx context.Context, caller state.Caller, command Command) error {
	j := &job{caller: caller, command: command, abandoned: ctx.Done()}
	outcome := w.submit(j)
	// Storing keys is slow, so when the spare ones have run out it is done here
	// rather than in the loop.
	for outcome.keysNeeded > 0 {
		created, err := w.createKeys(ctx, outcome.keysNeeded)
		j.spareKeys = append(j.spareKeys, created...)
		if err != nil {
			outcome = result{err: refuse(err)}
			break
		}
		outcome = w.submit(j)
	}
	if errors.Is(outcome.err, ErrOutcomeUnknown) {
		return outcome.err // the spare keys may be in use
	}
	if outcome.position > 0 {
		state.Saw(ctx, outcome.position)
	}
	// These sealed nothing that is stored, so they can wait for the next erasure.
	w.keys.Retire(j.spareKeys[outcome.keysUsed:]...)
	if outcome.retiredKeys {
		if err := w.keys.DestroyRetired(context.WithoutCancel(ctx)); err != nil {
			return ErrErasurePending.Because(err)
		}
	}
	return outcome.err
}

// createKeys stores nothing on a disk that has no room for the commit.
func (w *Writer) createKeys(ctx context.Context, count int) ([]keyring.ID, error) {
	if err := w.log.Admit(); err != nil {
		return nil, err
	}
	return w.keys.Create(ctx, count)
}

// Answer runs a request as [Writer.Run] does a command. The answer is given up
// only once the events are on disk, so nothing is revealed unrecorded.
func Answer[T any](ctx context.Context, w *Writer, caller state.Caller, request Request[T]) (T, error) {
	command := &answering[T]{request: request}
	if err := w.Run(ctx, caller, command); err != nil {
		var none T
		return none, err
	}
	return command.answer, nil
}

type answering[T any] struct {
	request Request[T]
	answer  T
}

func (a *answering[T]) Decide(m state.Moment) (decided []events.Event, err error) {
	a.answer, decided, err = a.request.Decide(m)
	return decided, err
}
