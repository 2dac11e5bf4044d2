// Package subscriberview is the read model of the services that receive the feed.
package subscriberview

import (
	"time"

	"github.com/twofold/twofold/events"
)

// Origin says when a subscriber was added, and by whom.
type Origin struct {
	Event events.ID
	At    time.Time
	By    events.Actor
}

// Webhook is a URL to which events are posted.
type Webhook struct {
	ID events.WebhookID
	events.WebhookDetails
	Created Origin
}

// Consumer is a service that may read the feed on NATS.
type Consumer struct {
	ID events.ConsumerID
	events.ConsumerDetails
	Created Origin
}

// Subscribers is the read model. The zero value is ready to use.
type Subscribers struct {
	Webhooks  Roll[events.WebhookID, Webhook]
	Consumers Roll[events.ConsumerID, Consumer]
	// Restored is the latest instance.restored event, or the zero ID.
	Restored events.ID
}

// Apply folds one event.
func (s *Subscribers) Apply(r events.Recorded) {
	origin := Origin{Event: r.ID, At: r.Time, By: r.Actor}
	switch e := r.Event.(type) {
	case events.WebhookCreated:
		s.Webhooks.add(e.Webhook, Webhook{e.Webhook, e.Private, origin})
	case events.WebhookDeleted:
		delete(s.Webhooks.living, e.Webhook)
	case events.ConsumerCreated:
		s.Consumers.add(e.Consumer, Consumer{e.Consumer, e.Private, origin})
	case events.ConsumerRevoked:
		delete(s.Consumers.living, e.Consumer)
	case events.InstanceRestored:
		s.Restored = r.ID
	}
}
