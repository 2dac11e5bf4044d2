package durable

import (
	"context"
	"errors"
	"runtime/debug"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
)

// deliver returns nil once the event is delivered and the cursor saved.
func (s *Subscription) deliver(ctx, leased context.Context, event envelope.Envelope) error {
	for ctx.Err() == nil {
		if delivered, err := s.attempt(ctx, leased, event); delivered || err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// attempt calls the consumer once and, if that fails, waits out the pause.
func (s *Subscription) attempt(ctx, leased context.Context, event envelope.Envelope) (delivered bool, err error) {
	delivery := Delivery{Envelope: event, Attempt: 1}
	if last := s.current().Status; last.Event == event.ID {
		delivery.Attempt += last.Failures
	}
	pause := Backoff(delivery.Attempt)
	status := Status{Event: event.ID, At: s.all.clock.Now().UTC()}
	retry := s.all.clock.NewTimer(pause)
	defer retry.Stop()

	failure := s.handle(leased, delivery)
	if failure != nil && (leased.Err() != nil || ctx.Err() != nil) {
		return false, context.Cause(ctx) // being interrupted is not the consumer's failure
	}
	next := events.ID{Position: event.ID.Position, Index: event.ID.Index + 1}
	if failure != nil {
		next, status.Failures, status.Cause, status.RetryAt = event.ID, delivery.Attempt, failure.Error(), status.At.Add(pause)
	}
	s.move(func(c *cursor) { c.Next, c.Epoch, c.Status = next, event.Header.Epoch, status })
	if err := s.save(context.WithoutCancel(ctx), s.holder); err != nil || failure == nil {
		return failure == nil, err
	}
	select {
	case <-retry.Chan():
	case <-s.nudged:
	case <-ctx.Done():
	}
	return false, nil
}

// handle keeps a faulty consumer from taking the server down with it.
func (s *Subscription) handle(ctx context.Context, delivery Delivery) (err error) {
	defer func() {
		if recover() != nil {
			s.all.logger.Error("a consumer of events panicked", "consumer", s.consumer.Name, "event", delivery.ID, "stack", string(debug.Stack()))
			err = errors.New("the server failed; its log says where")
		}
	}()
	return s.consumer.Handle(ctx, delivery)
}
