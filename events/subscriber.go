package events

import "fmt"

type (
	// WebhookID identifies a webhook.
	WebhookID int64
	// ConsumerID identifies a service that reads the feed on NATS.
	ConsumerID int64
)

// WebhookDetails is the private part of a webhook.
type WebhookDetails struct {
	URL string `json:"url"`
	// Types are the events that it wants. None means all.
	Types []Type `json:"types,omitempty"`
	// Key signs its deliveries.
	Key []byte `json:"key"`
}

// WebhookCreated sends the events that follow it to a URL.
type WebhookCreated struct {
	Webhook WebhookID `json:"webhook"`
	Sealed[WebhookDetails]
}

var _ = define[WebhookCreated](Change, "An administrator added a webhook.")

func (WebhookCreated) Type() Type       { return "twofold.webhook.created" }
func (WebhookCreated) Subject() Subject { return Instance() }
func (e WebhookCreated) Story() string  { return fmt.Sprintf("{actor} added webhook #%d", e.Webhook) }

// WebhookDeleted ends a webhook, and drops what it had not yet received.
type WebhookDeleted struct {
	Webhook WebhookID `json:"webhook"`
}

var _ = define[WebhookDeleted](Change, "An administrator removed a webhook.")

func (WebhookDeleted) Type() Type       { return "twofold.webhook.deleted" }
func (WebhookDeleted) Subject() Subject { return Instance() }
func (e WebhookDeleted) Story() string  { return fmt.Sprintf("{actor} removed webhook #%d", e.Webhook) }

// ConsumerDetails is the private part of a consumer.
type ConsumerDetails struct {
	Name string `json:"name"`
	// Hash is the SHA-256 of its password, which is itself never stored.
	Hash []byte `json:"hash"`
}

// ConsumerCreated lets a service read the feed on NATS.
type ConsumerCreated struct {
	Consumer ConsumerID `json:"consumer"`
	Sealed[ConsumerDetails]
}

var _ = define[ConsumerCreated](Change, "An administrator created credentials for reading the feed on NATS.")

func (ConsumerCreated) Type() Type       { return "twofold.consumer.created" }
func (ConsumerCreated) Subject() Subject { return Instance() }
func (e ConsumerCreated) Story() string {
	return fmt.Sprintf("{actor} gave consumer #%d access to the feed", e.Consumer)
}

// ConsumerRevoked ends a consumer's credentials.
type ConsumerRevoked struct {
	Consumer ConsumerID `json:"consumer"`
}

var _ = define[ConsumerRevoked](Change, "An administrator revoked a consumer's credentials.")

func (ConsumerRevoked) Type() Type       { return "twofold.consumer.revoked" }
func (ConsumerRevoked) Subject() Subject { return Instance() }
func (e ConsumerRevoked) Story() string {
	return fmt.Sprintf("{actor} revoked the access of consumer #%d to the feed", e.Consumer)
}
