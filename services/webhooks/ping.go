package webhooks

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// pingType is the type of a test message. It is no event: the log does not hold
// it, and its ID is 0-0.
const pingType events.Type = "twofold.webhook.ping"

// PingResult is how an endpoint took a test message.
type PingResult struct {
	// Failure is empty if it answered with a 2xx status.
	Failure string
}

// Ping posts a signed test message at once, ahead of any backlog. If it is
// accepted, a delivery that waits for its retry on this node is tried again now.
func (s *Service) Ping(ctx context.Context, caller state.Caller, id events.WebhookID) (PingResult, error) {
	hook, err := s.get(ctx, caller, id)
	if err != nil {
		return PingResult{}, err
	}
	err = s.post(ctx, hook, events.CloudEvent{
		SpecVersion: "1.0", Source: sourcePrefix + "ping-" + strings.ToLower(rand.Text()), Type: pingType,
		Time: s.clock.Now().UTC(), Subject: events.Instance().String(), Actor: caller.Actor,
		DataContentType: "application/json", Data: fmt.Appendf(nil, `{"webhook":%d}`, id),
	})
	if err != nil {
		return PingResult{Failure: err.Error()}, nil //nolint:nilerr // the failure is the result
	}
	s.nudge(id)
	return PingResult{}, nil
}
