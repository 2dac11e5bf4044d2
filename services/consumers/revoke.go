package consumers

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// ErrUnknown means that there is no such consumer.
var ErrUnknown = refusal.New(refusal.NotFound, "There is no such consumer.")

// Revoke ends a consumer's credentials.
type Revoke struct{ ID events.ConsumerID }

// Decide implements writer.Command.
func (c Revoke) Decide(m state.Moment) ([]events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return nil, err
	}
	if _, exists := m.Subscribers.Consumers.Get(c.ID); !exists {
		return nil, ErrUnknown
	}
	return []events.Event{events.ConsumerRevoked{Consumer: c.ID}}, nil
}

// Revoke returns once the consumer is disconnected and its durable deleted.
func (s *Service) Revoke(ctx context.Context, caller state.Caller, id events.ConsumerID) error {
	if err := s.check(ctx, caller); err != nil {
		return err
	}
	if err := s.writer.Run(ctx, caller, Revoke{id}); err != nil {
		return err
	}
	_, err := s.admit(ctx)
	return err
}
