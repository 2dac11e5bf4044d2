// Package durable hands events to reactions, such as mail and webhooks. Each
// named consumer gets the events of its types in order, one at a time across
// all nodes, and again after a pause for as long as it fails.
//
// Consumers read the log rather than the feed on NATS, and keep their cursors
// in a store of their own. So every event is authenticated, its sealed part is
// at hand, and rebuilding the feed does not concern them. A crash can repeat
// the one delivery in flight. What precedes an instance.restored event is
// never delivered after it.
package durable

import (
	"context"
	"crypto/rand"
	"log/slog"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/state"
)

// Consumer describes a reaction to events.
type Consumer struct {
	// Name identifies its cursor. It appears in the server's log.
	Name string
	// Types are the events that it wants. None means all.
	Types []events.Type
	// From is the first event that it may get. The zero ID means whatever
	// follows the head of the log when the name is first opened.
	From events.ID
	// Handle delivers one event, and must return when ctx ends. After an error
	// it gets the same event again; to give up, it returns nil. The error's text
	// is kept for [Status], sealed, and is not logged.
	Handle func(ctx context.Context, d Delivery) error
}

// Delivery is one attempt to deliver an event.
type Delivery struct {
	envelope.Envelope
	// Attempt counts from 1, across restarts.
	Attempt int
}

// Backoff is the time from the start of a failed attempt to the next, on the
// injected clock. It doubles from five seconds up to ten minutes.
func Backoff(attempt int) time.Duration {
	return pace.Doubling(5*time.Second, attempt, 10*time.Minute)
}

// Consumers opens consumers. It is safe for concurrent use.
type Consumers struct {
	log     *eventlog.Log
	state   *state.Store
	cursors *ephemeral.Bucket[cursor]
	clock   clockwork.Clock
	logger  *slog.Logger
	// alone means that no other node can reach the cursors.
	alone bool
}

// New opens the store of cursors.
func New(ctx context.Context, b *bus.Bus, log *eventlog.Log, states *state.Store, store *ephemeral.Store, clock clockwork.Clock, logger *slog.Logger) (*Consumers, error) {
	cursors, err := openCursors(ctx, store)
	if err != nil {
		return nil, err
	}
	return &Consumers{log: log, state: states, cursors: cursors, clock: clock, logger: logger, alone: b.Embedded()}, nil
}

// Open fixes where a new consumer starts, and delivers nothing until
// [Subscription.Run]. It may be called before the state is loaded.
func (c *Consumers) Open(ctx context.Context, consumer Consumer) (*Subscription, error) {
	if consumer.From == (events.ID{}) {
		if err := c.startAtHead(ctx, consumer.Name); err != nil {
			return nil, err
		}
	}
	return &Subscription{all: c, consumer: consumer, filter: newFilter(consumer.Types), holder: rand.Text(), nudged: pace.NewBell()}, nil
}

// Status says how a consumer is doing, on whichever node it runs.
func (c *Consumers) Status(ctx context.Context, name string) (Status, error) {
	entry, err := c.cursors.Get(ctx, name)
	return entry.Value.Status, err
}

// Forget drops the cursor of a consumer that will never run again.
func (c *Consumers) Forget(ctx context.Context, name string) error {
	_, err := c.cursors.Take(ctx, name)
	return err
}
