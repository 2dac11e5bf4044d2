package natslog

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
)

const (
	// readAhead and handOver bound a reader's memory: the bytes asked of the
	// server, and the messages that wait for visit.
	readAhead = 4 << 20
	handOver  = 16

	// quietCheck is how long a consumer may be silent before the leader is
	// asked whether it has missed something.
	quietCheck = time.Second

	// abandonedAfter is when the server removes the consumer of a reader
	// that could not do so itself.
	abandonedAfter = 30 * time.Second
)

// consume moves the cursor through a consumer of its own, which it removes
// again. It returns nil once the cursor is done or that consumer is of no more
// use, so the caller must check whether commits are left.
func (l *Log) consume(ctx context.Context, c *cursor) error {
	name := "reader-" + rand.Text()
	defer l.removeConsumer(ctx, name)
	consumer, err := l.createConsumer(ctx, name, c)
	if err != nil {
		return fmt.Errorf("start reading from NATS: %w", err)
	}
	if !c.following && consumer.CachedInfo().NumPending == 0 {
		return nil
	}

	alive, end := context.WithCancel(ctx)
	defer end()
	messages := make(chan jetstream.Msg, handOver)
	pulling, err := consumer.Consume(func(msg jetstream.Msg) {
		select {
		case messages <- msg:
		case <-alive.Done():
		}
	}, jetstream.PullMaxBytes(readAhead), jetstream.ConsumeErrHandler(func(jetstream.ConsumeContext, error) { end() }))
	if err != nil {
		return fmt.Errorf("start reading from NATS: %w", err)
	}
	defer pulling.Stop()
	l.relay(ctx, c, messages, alive.Done())
	return nil
}

// relay hands messages to the cursor for as long as none goes astray. A gap in
// the consumer's own numbering is a loss on the way, and is read again; a gap
// in the stream's is a loss in the store, and is passed over.
func (l *Log) relay(ctx context.Context, c *cursor, messages <-chan jetstream.Msg, broken <-chan struct{}) {
	ticker := time.NewTicker(quietCheck)
	defer ticker.Stop()
	var received, receivedAtTick uint64
	suspect := false
	for !c.done() {
		select {
		case msg := <-messages:
			received++
			meta, err := msg.Metadata()
			if err != nil || meta.Sequence.Consumer != received {
				return
			}
			c.deliver(ctx, eventlog.Stored{Position: eventlog.Position(meta.Sequence.Stream), Bytes: msg.Data()})
			if !c.following && meta.NumPending == 0 {
				return
			}
		case <-ticker.C:
			if received != receivedAtTick || len(messages) > 0 {
				receivedAtTick, suspect = received, false
				continue
			}
			if suspect || !c.following {
				return
			}
			// A commit found here may be on its way, so it gets one more tick.
			_, suspect, _ = l.peek(ctx, c)
		case <-broken:
			return
		}
	}
}

func (l *Log) createConsumer(ctx context.Context, name string, c *cursor) (jetstream.Consumer, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return l.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		Name:              name,
		FilterSubject:     c.subject,
		DeliverPolicy:     jetstream.DeliverByStartSequencePolicy,
		OptStartSeq:       uint64(c.next),
		AckPolicy:         jetstream.AckNonePolicy,
		MemoryStorage:     true,
		Replicas:          1,
		InactiveThreshold: abandonedAfter,
	})
}

func (l *Log) removeConsumer(ctx context.Context, name string) {
	if !l.js.Conn().IsConnected() {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_ = l.stream.DeleteConsumer(ctx, name) // failing that, abandonedAfter applies
}
