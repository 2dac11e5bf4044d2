package esdblog

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/EventStore/EventStore-Client-Go/v4/esdb"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
)

const retryPause = 100 * time.Millisecond

// cursor is how far a read has come. Connections come and go; this remains.
type cursor struct {
	next, last eventlog.Position
	stateOnly  bool
	visit      func(eventlog.Stored) error
	stopped    error // from visit: ends the read, never retried
}

// deliver reports whether the cursor wants more.
func (c *cursor) deliver(ctx context.Context, event *esdb.RecordedEvent) bool {
	position := positionOf(event)
	if ctx.Err() != nil || position > c.last {
		return false
	}
	if position < c.next {
		return true
	}
	c.next = position + 1
	if !c.stateOnly || event.EventType == StateType {
		c.stopped = c.visit(eventlog.Stored{Position: position, Bytes: event.Data})
	}
	return c.stopped == nil
}

// Read implements eventlog.Backend.
func (l *Log) Read(ctx context.Context, first, last eventlog.Position, visit func(eventlog.Stored) error) error {
	return l.read(ctx, &cursor{next: max(first, 1), last: min(last, maxPosition), visit: visit})
}

// ReadState implements eventlog.Backend. The server cannot filter one stream,
// so every commit crosses the network.
func (l *Log) ReadState(ctx context.Context, last eventlog.Position, visit func(eventlog.Stored) error) error {
	return l.read(ctx, &cursor{next: 1, last: min(last, maxPosition), stateOnly: true, visit: visit})
}

func (l *Log) read(ctx context.Context, c *cursor) error {
	err := l.clients.use(ctx, func(ctx context.Context, client *esdb.Client) error {
		if c.next > c.last {
			return nil
		}
		options := esdb.ReadStreamOptions{Direction: esdb.Forwards, From: revisionOf(c.next)}
		err := l.scan(ctx, client, options, uint64(c.last-c.next+1), func(event *esdb.RecordedEvent) bool {
			return c.deliver(ctx, event)
		})
		if err == nil && c.next <= c.last {
			return ctx.Err()
		}
		return err
	})
	if err != nil && c.stopped == nil {
		return fmt.Errorf("read commit %d from EventStoreDB: %w", c.next, err)
	}
	return c.stopped
}

// Follow implements eventlog.Backend. It also ends when the log is closed, the
// stream is deleted for good, or the server refuses the user.
func (l *Log) Follow(ctx context.Context, first eventlog.Position, visit func(eventlog.Stored) error) error {
	c := &cursor{next: min(max(first, 1), maxPosition), last: maxPosition, visit: visit}
	for {
		err := l.clients.use(ctx, func(ctx context.Context, client *esdb.Client) error {
			return l.subscribe(ctx, client, c)
		})
		if c.stopped != nil {
			return c.stopped
		}
		if errors.Is(err, ErrClosed) ||
			hasCode(err, esdb.ErrorCodeStreamDeleted, esdb.ErrorCodeUnauthenticated, esdb.ErrorCodeAccessDenied) {
			return fmt.Errorf("follow the log in EventStoreDB: %w", err)
		}
		if err := pace.Rest(ctx, retryPause); err != nil {
			return err
		}
	}
}

func (l *Log) subscribe(ctx context.Context, client *esdb.Client, c *cursor) error {
	options := esdb.SubscribeToStreamOptions{From: esdb.Start{}}
	if c.next > 1 {
		options.From = revisionOf(c.next - 1) // a subscription starts after its revision
	}
	subscription, err := client.SubscribeToStream(ctx, l.stream, options)
	if err != nil {
		return err
	}
	defer func() { _ = subscription.Close() }()
	for {
		news := subscription.Recv()
		if news.SubscriptionDropped != nil {
			return news.SubscriptionDropped.Error
		}
		if news.EventAppeared != nil && !c.deliver(ctx, news.EventAppeared.OriginalEvent()) {
			return ctx.Err()
		}
	}
}
