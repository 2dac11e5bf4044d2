package natslog

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
)

const (
	// shortRead is the most commits that are cheaper to ask for one by one
	// than through a consumer.
	shortRead = 32

	// withoutConsumer is how many are asked for one by one after a consumer has
	// failed. A cluster goes on placing them on a server that it has just lost.
	withoutConsumer = 4096

	retryPause = 100 * time.Millisecond

	// secondOpinions is how often a cluster is asked again for a commit that it
	// should have.
	secondOpinions = 20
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
	for consumeFrom := c.next; !c.done(); {
		commit, found, err := l.peek(ctx, c)
		if err != nil || !found {
			return err
		}
		c.deliver(ctx, commit)
		if !c.done() && c.next >= consumeFrom && c.last-c.next >= shortRead && l.consume(ctx, c) != nil {
			consumeFrom = c.next + withoutConsumer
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
		if err := pace.Rest(ctx, retryPause); err != nil {
			return err
		}
	}
}

// peek asks the leader for the first commit at or after the cursor. A leader
// that has been replaced lacks the latest, which must not pass for damage.
func (l *Log) peek(ctx context.Context, c *cursor) (eventlog.Stored, bool, error) {
	for asked := 0; ; asked++ {
		commit, found, err := l.get(ctx, c)
		// Only activity may lie between a filtered read and the head.
		enough := asked == secondOpinions || (asked > 0 && c.subject != everySubject)
		if found || err != nil || !l.clustered || enough || uint64(c.next) > l.reached.Load() {
			return commit, found, err
		}
		if _, err := l.Head(ctx); err != nil {
			return commit, false, err
		}
		if asked > 0 {
			time.Sleep(retryPause)
		}
	}
}

func (l *Log) get(ctx context.Context, c *cursor) (commit eventlog.Stored, found bool, err error) {
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return l.stream.GetMsg(ctx, uint64(c.next), jetstream.WithGetMsgSubject(c.subject))
	})
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return commit, false, nil
	}
	if err != nil {
		return commit, false, fmt.Errorf("read commit %d from NATS: %w", c.next, err)
	}
	return eventlog.Stored{Position: eventlog.Position(msg.Sequence), Bytes: msg.Data}, true, nil
}
