package eventlog

import (
	"context"
	"slices"
	"time"
)

const (
	maxRecentBytes = 4 << 20
	maxBatchBytes  = 1 << 20

	// shareWithin is how near the head a commit that one follower had to fetch
	// is kept for the others.
	shareWithin = 256

	confirmPause = 250 * time.Millisecond
)

// Listen hears of other nodes' commits until ctx ends. Without it, a shared
// log learns of them only when its head is asked for.
func (l *Log) Listen(ctx context.Context) error {
	return l.backend.Follow(ctx, l.Known()+1, func(stored Stored) error {
		l.remember(stored)
		return l.confirm(ctx, stored.Position)
	})
}

// confirm waits until the store's head shows a position. A replica may pass a
// commit on sooner, and a query must not see here what a later one on another
// node would miss.
func (l *Log) confirm(ctx context.Context, position Position) error {
	for pause := time.Millisecond; l.Known() < position && ctx.Err() == nil; pause = min(2*pause, confirmPause) {
		_, _ = l.heads.join(ctx, l.AskHead) // the remedy for a failure is to ask again
		l.Hears(ctx, position, pause)
	}
	return ctx.Err()
}

func (l *Log) remember(stored Stored) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.recent) > 0 {
		switch last := l.recent[len(l.recent)-1].Position; {
		case stored.Position <= last:
			return
		case stored.Position > last+1:
			l.recent, l.recentBytes = nil, 0
		}
	}
	l.recent = append(l.recent, stored)
	l.recentBytes += len(stored.Bytes)
	for l.recentBytes > maxRecentBytes {
		l.recentBytes -= len(l.recent[0].Bytes)
		l.recent[0] = Stored{}
		l.recent = l.recent[1:]
	}
}

func (l *Log) recentAfter(after Position) []Stored {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.recent) == 0 {
		return nil
	}
	first, last := l.recent[0].Position, min(l.recent[len(l.recent)-1].Position, l.Known())
	if first > after+1 || last <= after {
		return nil
	}
	return slices.Clone(l.recent[after+1-first : last+1-first])
}

// Follow delivers the commits after a position, unverified, in runs of
// consecutive ones, until ctx ends or deliver fails. A gap is a [DamageError].
func (l *Log) Follow(ctx context.Context, after Position, deliver func([]Stored) error) error {
	for ctx.Err() == nil {
		if err := l.known.Await(ctx, after+1); err != nil {
			return err
		}
		last, err := l.deliverKnown(ctx, after, deliver)
		if err != nil {
			return err
		}
		after = last
	}
	return ctx.Err()
}

func (l *Log) deliverKnown(ctx context.Context, after Position, deliver func([]Stored) error) (Position, error) {
	if recent := l.recentAfter(after); len(recent) > 0 {
		return recent[len(recent)-1].Position, deliver(recent)
	}
	var batch []Stored
	size, last := 0, l.Known()
	err := l.ReadAll(ctx, after+1, last, func(stored Stored) error {
		if l.options.Shared && last-stored.Position < shareWithin {
			l.remember(stored)
		}
		batch, size = append(batch, stored), size+len(stored.Bytes)
		if size < maxBatchBytes && stored.Position < last {
			return nil
		}
		full := batch
		batch, size = nil, 0
		return deliver(full)
	})
	return last, err
}

// ReadAll visits the commits from first to last, unverified, and returns a
// [DamageError] for the first that the store does not have.
func (l *Log) ReadAll(ctx context.Context, first, last Position, visit func(Stored) error) error {
	if first > last {
		return nil
	}
	next := first
	err := l.backend.Read(ctx, first, last, func(stored Stored) error {
		if stored.Position != next {
			return missing(next)
		}
		next++
		return visit(stored)
	})
	if err == nil && next <= last {
		return missing(next)
	}
	return err
}
