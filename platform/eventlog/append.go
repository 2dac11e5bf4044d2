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
	resendPause    = 50 * time.Millisecond
)

// Append stores a draft durably. If the store does not answer, the identical
// bytes are sent again until the position is filled, by this draft or another.
// Only after [ErrOutcomeUnknown], when ctx has ended, may the draft be stored
// although an error is returned.
func (l *Log) Append(ctx context.Context, draft Draft) error {
	if l.options.Admit != nil {
		if err := l.options.Admit(); err != nil {
			return err
		}
	}
	err := l.attempt(ctx, draft)
	if err != nil && !errors.Is(err, ErrConflict) && !errors.Is(err, ErrStoreFull) {
		err = l.settle(ctx, draft, err)
	}
	if err == nil {
		l.remember(Stored{Position: draft.Position, Bytes: draft.Bytes})
	}
	return err
}

func (l *Log) attempt(ctx context.Context, draft Draft) error {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	return l.backend.Append(ctx, draft)
}

// settle finds out what became of a draft that may have reached the store.
func (l *Log) settle(ctx context.Context, draft Draft, cause error) error {
	for {
		select {
		case <-ctx.Done():
			return fmt.Errorf("%w: %s", ErrOutcomeUnknown, cause.Error())
		case <-time.After(resendPause):
		}
		err := l.attempt(ctx, draft)
		if err == nil {
			return nil
		}
		if !errors.Is(err, ErrConflict) {
			continue
		}
		if filled, ours := l.readBack(ctx, draft); ours {
			return nil
		} else if filled {
			return ErrConflict
		}
	}
}

func (l *Log) readBack(ctx context.Context, draft Draft) (filled, ours bool) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	stored, found, err := l.stored(ctx, draft.Position)
	filled = found && err == nil
	return filled, filled && bytes.Equal(stored.Bytes, draft.Bytes)
}
