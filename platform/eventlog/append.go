package eventlog

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrOutcomeUnknown means that a commit may or may not have been stored.
var ErrOutcomeUnknown = errors.New("the log did not say whether it stored the commit")

const (
	attemptTimeout = 2 * time.Second

	// A cluster refuses a draft for as long as a rival's is undecided, which can
	// take an election. So the pause before each resend doubles.
	firstResend = 2 * time.Millisecond
	lastResend  = 100 * time.Millisecond
)

// Append stores a draft durably. If the store does not answer, the identical
// bytes are sent again until the position is filled, by this draft or another.
// Only after [ErrOutcomeUnknown], when ctx has ended, may the draft be stored
// although an error is returned.
//
// A shared store's refusal is checked in the same way. A leader that has been
// replaced, and does not know it yet, may refuse what its successor stores.
func (l *Log) Append(ctx context.Context, draft Draft) error {
	if err := l.Admit(); err != nil {
		return err
	}
	err := l.attempt(ctx, draft)
	refused := errors.Is(err, ErrStoreFull) || (errors.Is(err, ErrConflict) && !l.options.Shared)
	if err != nil && !refused {
		err = l.settle(ctx, draft, err)
	}
	if err == nil {
		l.remember(Stored{Position: draft.Position, Bytes: draft.Bytes})
		l.learn(draft.Position)
	}
	return err
}

// Admit returns the reason, if any, why an append would not even be sent.
func (l *Log) Admit() error {
	if l.options.Admit == nil {
		return nil
	}
	return l.options.Admit()
}

func (l *Log) attempt(ctx context.Context, draft Draft) error {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	return l.backend.Append(ctx, draft)
}

// settle finds out what became of a draft that may have reached the store.
func (l *Log) settle(ctx context.Context, draft Draft, cause error) error {
	for pause, err := firstResend, cause; err != nil; pause = min(2*pause, lastResend) {
		heard := l.Hears(ctx, draft.Position, pause)
		if errors.Is(err, ErrConflict) {
			if filled, ours := l.readBack(ctx, draft); ours {
				return nil
			} else if filled {
				return ErrConflict
			}
		}
		if heard {
			time.Sleep(pause) // it was cut short for nothing
		}
		if ctx.Err() != nil {
			return fmt.Errorf("%w: %s", ErrOutcomeUnknown, cause.Error())
		}
		err = l.attempt(ctx, draft)
	}
	return nil
}

func (l *Log) readBack(ctx context.Context, draft Draft) (filled, ours bool) {
	if recent := l.recentAfter(draft.Position - 1); len(recent) > 0 {
		return true, bytes.Equal(recent[0].Bytes, draft.Bytes)
	}
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	stored, found, err := l.stored(ctx, draft.Position)
	if !found || err != nil {
		return false, false
	}
	l.remember(stored)
	return true, bytes.Equal(stored.Bytes, draft.Bytes)
}
