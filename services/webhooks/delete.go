package webhooks

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// Delete removes a webhook.
type Delete struct{ ID events.WebhookID }

// Decide implements writer.Command.
func (c Delete) Decide(m state.Moment) ([]events.Event, error) {
	if _, err := find(m, c.ID); err != nil {
		return nil, err
	}
	return []events.Event{events.WebhookDeleted{Webhook: c.ID}}, nil
}

// Delete removes a webhook. No delivery to it begins afterwards.
func (s *Service) Delete(ctx context.Context, caller state.Caller, id events.WebhookID) error {
	return s.writer.Run(ctx, caller, Delete{id})
}
