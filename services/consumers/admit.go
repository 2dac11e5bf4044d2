package consumers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/subscriberview"
)

const (
	namePrefix   = "consumer_"
	admitTimeout = 10 * time.Second
	admitRepeat  = time.Minute
)

var errNotApplied = refusal.New(refusal.Unavailable, "NATS could not be brought in line with the list of consumers. Twofold keeps trying by itself.")

func natsName(id events.ConsumerID) string { return fmt.Sprintf("%s%d", namePrefix, id) }

// Listen lets the consumers in, if NATS_LISTEN is set. The state must be loaded.
func (s *Service) Listen(ctx context.Context) error {
	if s.config.Door.Address == "" {
		return nil
	}
	if _, err := s.admit(ctx); err != nil {
		return err
	}
	address, err := s.bus.Host.OpenDoor()
	s.url = cmp.Or(s.config.URL, s.urlOf(address))
	return err
}

// urlOf names the site's host if the listener has no address of its own, or if
// there is a certificate, which is most likely for that name.
func (s *Service) urlOf(address netip.AddrPort) string {
	scheme, host := "nats", address.Addr().Unmap().String()
	if s.config.Door.TLS() {
		scheme = "tls"
	}
	if site, err := url.Parse(s.site.Origin); err == nil && (address.Addr().IsUnspecified() || (scheme == "tls" && !address.Addr().IsLoopback())) {
		host = site.Hostname()
	}
	return scheme + "://" + net.JoinHostPort(host, strconv.Itoa(int(address.Port())))
}

// Maintain finishes, until ctx ends, what a failed creation or revocation has
// left undone.
func (s *Service) Maintain(ctx context.Context, clock clockwork.Clock, log *slog.Logger) error {
	if s.config.Door.Address == "" {
		return nil
	}
	pace.Every(ctx, clock, admitRepeat, func() {
		if _, err := s.admit(ctx); err != nil && ctx.Err() == nil {
			log.Warn("the feed's consumers are not up to date", "cause", err)
		}
	})
	return nil
}

// admit brings NATS's users and durables in line with the state, even if the
// caller has gone, and returns the consumers.
func (s *Service) admit(ctx context.Context) ([]Consumer, error) {
	s.admitting.Lock()
	defer s.admitting.Unlock()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), admitTimeout)
	defer cancel()

	var living []subscriberview.Consumer
	s.state.Read(func(now *state.State) { living = now.Subscribers.Consumers.All() })
	guests, names := make([]bus.Guest, len(living)), make([]string, len(living))
	for i, c := range living {
		names[i] = natsName(c.ID)
		guests[i] = bus.Guest{Name: names[i], Stream: events.FeedStream, PasswordHash: c.Hash}
	}
	admitErr := s.bus.Host.Admit(guests)
	behind, err := s.feed.KeepDurables(ctx, namePrefix, names)
	if err := errors.Join(admitErr, err); err != nil {
		return nil, errNotApplied.Because(err)
	}
	consumers := make([]Consumer, len(living))
	for i, c := range living {
		consumers[i] = Consumer{
			ID: c.ID, Name: c.Name, Created: c.Created,
			URL: s.url, User: names[i], Stream: events.FeedStream, Durable: names[i],
			Behind: behind[names[i]], Connections: s.bus.Host.Connections(names[i]),
		}
	}
	return consumers, nil
}
