package webhooks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/subscriberview"
)

// watchRest keeps a busy log from making the list of webhooks a hot spot.
const watchRest = 20 * time.Millisecond

// runner delivers to one webhook.
type runner struct {
	subscription *durable.Subscription
	stop         context.CancelFunc
}

func cursorName(hook subscriberview.Webhook) string { return fmt.Sprintf("webhook %d", hook.ID) }

// Run delivers to every webhook, as they come and go, until ctx ends.
func (s *Service) Run(ctx context.Context) error {
	var runners sync.WaitGroup
	defer s.client.Close()
	defer runners.Wait()
	for {
		seen := s.state.Progress().Get()
		if err := s.follow(ctx, &runners); err != nil {
			return err
		}
		if cmp.Or(s.state.Progress().Await(ctx, seen+1), pace.Rest(ctx, watchRest)) != nil {
			return nil
		}
	}
}

// follow starts a runner for each new webhook, and stops those of deleted ones.
func (s *Service) follow(ctx context.Context, runners *sync.WaitGroup) error {
	var hooks []subscriberview.Webhook
	s.state.Read(func(now *state.State) { hooks = now.Subscribers.Webhooks.All() })
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, r := range s.running {
		if !slices.ContainsFunc(hooks, func(hook subscriberview.Webhook) bool { return hook.ID == id }) {
			r.stop()
			delete(s.running, id)
		}
	}
	for _, hook := range hooks {
		if _, runs := s.running[hook.ID]; !runs {
			if err := s.start(ctx, hook, runners); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Service) start(ctx context.Context, hook subscriberview.Webhook, runners *sync.WaitGroup) error {
	from := hook.Created.Event
	from.Index++
	subscription, err := s.consumers.Open(ctx, durable.Consumer{
		Name: cursorName(hook), Types: hook.Types, From: from,
		Handle: func(ctx context.Context, d durable.Delivery) error { return s.deliver(ctx, hook.ID, d) },
	})
	if err != nil {
		return err
	}
	living, stop := context.WithCancel(ctx)
	s.running[hook.ID] = runner{subscription, stop}
	runners.Go(func() {
		defer stop()
		_ = subscription.Run(living) // always nil
		if ctx.Err() == nil {
			_ = s.consumers.Forget(ctx, cursorName(hook)) // a cursor left behind does no harm
		}
	})
	return nil
}

func (s *Service) deliver(ctx context.Context, id events.WebhookID, d durable.Delivery) error {
	hook, err := s.get(ctx, state.System, id)
	if errors.Is(err, ErrUnknown) {
		return nil // its runner is about to be stopped
	} else if err != nil {
		return state.ErrUnavailable
	}
	event, err := d.CloudEvent()
	if err != nil {
		return err
	}
	if err = s.post(ctx, hook, event); err != nil && d.Attempt == 1 && ctx.Err() == nil {
		s.log.Warn("a webhook is failing, and will be retried; the list of webhooks says why", "webhook", id)
	}
	return err
}

func (s *Service) nudge(id events.WebhookID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r, runs := s.running[id]; runs {
		r.subscription.Nudge()
	}
}
