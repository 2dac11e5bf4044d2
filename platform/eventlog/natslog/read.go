package natslog

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
)

const (
	// shortRead is the most commits that are cheaper to ask for one by one
	// than through a consumer.
	shortRead = 16

	retryPause = 100 * time.Millisecond
)

// cursor is how far a read has come. Consumers come and go; this remains.
type cursor struct {
	subject    string
	next, last eventlog.Position
	following  bool // whether to wait at the head
	visit      func(eventlog.Stored) error
	stopped    error // from visit or the context: ends the read, never retried
}

func (c *cursor) done() bool { return c.stopped != nil || c.next > c.last }

func (c *cursor) deliver(ctx context.Context, commit eventlog.Stored) {
	if commit.Position < c.next {
		return
	}
	c.next = commit.Position + 1
	if commit.Position > c.last {
		return
	}
	if c.stopped = ctx.Err(); c.stopped == nil {
		c.stopped = c.visit(commit)
	}
}

// Read implements eventlog.Backend.
func (l *Log) Read(ctx context.Context, first, last eventlog.Position, visit func(eventlog.Stored) error) error {
	return l.read(ctx, &cursor{subject: everySubject, next: max(first, 1), last: last, visit: visit})
}

// ReadState implements eventlog.Backend. The server does the filtering.
func (l *Log) ReadState(ctx context.Context, last eventlog.Position, visit func(eventlog.Stored) error) error {
	return l.read(ctx, &cursor{subject: StateSubject, next: 1, last: last, visit: visit})
}

// read lets only the stream's leader say that nothing is left. A consumer,
// which may sit on a replica that lags, merely speeds up what lies between.
func (l *Log) read(ctx context.Context, c *cursor) error {
	if !c.done() && c.last-c.next >= shortRead {
		head, err := l.Head(ctx)
		if err != nil {
			return err
		}
		c.last = min(c.last, head)
	}
	for !c.done() {
		commit, found, err := l.peek(ctx, c)
		if err != nil || !found {
			return err
		}
		c.deliver(ctx, commit)
		if !c.done() && c.last-c.next >= shortRead {
			if err := l.consume(ctx, c); err != nil {
				return err
			}
		}
	}
	return c.stopped
}

// Follow implements eventlog.Backend. It also ends if the connection is
// closed for good.
func (l *Log) Follow(ctx context.Context, first eventlog.Position, visit func(eventlog.Stored) error) error {
	c := &cursor{subject: everySubject, next: max(first, 1), last: math.MaxUint64, following: true, visit: visit}
	for {
		_ = l.consume(ctx, c) // whatever went wrong, the remedy is another consumer
		switch {
		case c.stopped != nil:
			return c.stopped
		case ctx.Err() != nil:
			return ctx.Err()
		case l.js.Conn().IsClosed():
			return fmt.Errorf("follow the log: %w", nats.ErrConnectionClosed)
		}
		select {
		case <-time.After(retryPause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// peek asks the leader for the first commit at or after the cursor.
func (l *Log) peek(ctx context.Context, c *cursor) (commit eventlog.Stored, found bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	msg, err := l.stream.GetMsg(ctx, uint64(c.next), jetstream.WithGetMsgSubject(c.subject))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return commit, false, nil
	}
	if err != nil {
		return commit, false, fmt.Errorf("read commit %d from NATS: %w", c.next, err)
	}
	return eventlog.Stored{Position: eventlog.Position(msg.Sequence), Bytes: msg.Data}, true, nil
}
