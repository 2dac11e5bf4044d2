// Package webhooks posts events to URLs that administrators choose, signed as
// the Standard Webhooks specification says. Each webhook is a durable consumer
// of its own, so a dead one delays no other. Deliveries record no event, so
// they cannot feed themselves.
package webhooks

import (
	"cmp"
	"context"
	"log/slog"
	"net/url"
	"sync"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/subscriberview"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer    *writer.Writer
	state     *state.Store
	consumers *durable.Consumers
	client    *outbound.Guarded
	clock     clockwork.Clock
	log       *slog.Logger

	mu      sync.Mutex
	running map[events.WebhookID]runner
}

// New returns the service. Nothing is delivered until [Service.Run].
func New(w *writer.Writer, store *state.Store, consumers *durable.Consumers, options outbound.Options, cfg config.Config, clock clockwork.Clock, log *slog.Logger) (*Service, error) {
	options.AllowPrivate, options.Timeout = cfg.Feed.AllowPrivateWebhooks, cmp.Or(options.Timeout, answerTimeout)
	client, err := outbound.NewGuarded(options)
	if err != nil {
		return nil, err
	}
	return &Service{writer: w, state: store, consumers: consumers, client: client, clock: clock, log: log, running: map[events.WebhookID]runner{}}, nil
}

// Webhook is what an administrator sees of one.
type Webhook struct {
	ID events.WebhookID
	// URL has any password blanked out.
	URL string
	// Types is empty if it gets every event.
	Types   []events.Type
	Created subscriberview.Origin
	// Last is the latest attempt at a delivery. Its At is zero before the first.
	Last durable.Status
}

func show(hook subscriberview.Webhook) Webhook {
	target, _ := url.Parse(hook.URL) // checked when it was created
	return Webhook{ID: hook.ID, URL: target.Redacted(), Types: hook.Types, Created: hook.Created}
}

// List returns every webhook, oldest first.
func (s *Service) List(ctx context.Context, caller state.Caller) ([]Webhook, error) {
	hooks, err := state.Query(ctx, s.state, caller, func(m state.Moment) ([]subscriberview.Webhook, error) {
		return m.Subscribers.Webhooks.All(), m.RequireAdmin()
	})
	if err != nil {
		return nil, err
	}
	list := make([]Webhook, len(hooks))
	for i, hook := range hooks {
		list[i] = show(hook)
		if list[i].Last, err = s.consumers.Status(ctx, cursorName(hook)); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// ErrUnknown means that there is no such webhook.
var ErrUnknown = refusal.New(refusal.NotFound, "There is no such webhook.")

func find(m state.Moment, id events.WebhookID) (subscriberview.Webhook, error) {
	if err := m.RequireAdmin(); err != nil {
		return subscriberview.Webhook{}, err
	}
	hook, exists := m.Subscribers.Webhooks.Get(id)
	if !exists {
		return hook, ErrUnknown
	}
	return hook, nil
}

func (s *Service) get(ctx context.Context, caller state.Caller, id events.WebhookID) (subscriberview.Webhook, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) (subscriberview.Webhook, error) { return find(m, id) })
}
