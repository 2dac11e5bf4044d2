// Package consumers lets administrators give other services credentials with
// which to read the feed on the embedded NATS server, and nothing else.
package consumers

import (
	"context"
	"sync"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/feed"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/subscriberview"
	"github.com/twofold/twofold/services/writer"
)

// Reasons why there can be no consumers.
var (
	ErrExternalServer = refusal.New(refusal.Rejected, "Twofold uses the NATS server in NATS_URL, whose operator gives out its credentials. docs/feed.md shows how.")
	ErrNotListening   = refusal.New(refusal.Rejected, "Other services cannot connect to NATS yet. The operator must set NATS_LISTEN, such as to 127.0.0.1:4222.")
)

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	bus    *bus.Bus
	feed   *feed.Feed
	config config.Feed
	site   config.Site

	// url is set by Listen, before any request is served.
	url string
	// admitting keeps an older list of consumers from replacing a newer.
	admitting sync.Mutex
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, b *bus.Bus, events *feed.Feed, cfg config.Config, site config.Site) *Service {
	return &Service{writer: w, state: store, bus: b, feed: events, config: cfg.Feed, site: site}
}

// Available returns nil if consumers can be created, or else the reason why not.
func (s *Service) Available() error {
	switch {
	case !s.bus.Embedded():
		return ErrExternalServer
	case s.url == "":
		return ErrNotListening
	}
	return nil
}

// Consumer is what an administrator sees of one.
type Consumer struct {
	ID      events.ConsumerID
	Name    string
	Created subscriberview.Origin
	// URL is empty while NATS_LISTEN is not set.
	URL, User, Stream, Durable string
	// Behind is how many events it has yet to acknowledge.
	Behind      uint64
	Connections int
}

// List returns every consumer, oldest first, or [ErrExternalServer].
func (s *Service) List(ctx context.Context, caller state.Caller) ([]Consumer, error) {
	if err := s.check(ctx, caller); err != nil {
		return nil, err
	}
	return s.admit(ctx)
}

func (s *Service) check(ctx context.Context, caller state.Caller) error {
	if err := s.state.Check(ctx, caller, state.Moment.RequireAdmin); err != nil {
		return err
	}
	if !s.bus.Embedded() {
		return ErrExternalServer
	}
	return nil
}
