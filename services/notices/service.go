// Package notices sends Twofold's mail: single-use links, and notices of
// sign-ins, shares and transfers.
//
// Two durable consumers, of links and of notices, turn each event into one letter
// for each recipient, in an outbox that all nodes share. A letter is only an
// event's ID and a user's; its words are written when it is sent. Letters are
// sent and retried one by one, so a refused recipient holds up nobody else.
package notices

import (
	"cmp"
	"context"
	"errors"
	"log/slog"

	"github.com/jonboulle/clockwork"
	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Needs is what the service works with.
type Needs struct {
	Mailer    *mail.Mailer
	Site      config.Site
	Writer    *writer.Writer
	State     *state.Store
	History   *history.Index
	Keys      envelope.Keys
	Consumers *durable.Consumers
	Shared    *ephemeral.Store
	Clock     clockwork.Clock
	Log       *slog.Logger
}

// Service is safe for concurrent use.
type Service struct {
	needs    Needs
	outboxes *ephemeral.Bucket[outbox]
	// links and notices are nil until Open, and without mail.
	links, notices *durable.Subscription
	wake           pace.Bell
}

// New returns the service.
func New(ctx context.Context, needs Needs) (*Service, error) {
	outboxes, err := ephemeral.Open[outbox](ctx, needs.Shared, "outbox", 0)
	if err != nil {
		return nil, err
	}
	return &Service{needs: needs, outboxes: outboxes, wake: pace.NewBell()}, nil
}

// Open is called by a server, once its state is loaded and before it serves. It
// fixes where mail begins: nothing is sent of what happened before a restore, or
// while mail was not configured.
func (s *Service) Open(ctx context.Context) error {
	if !s.needs.Mailer.Configured() {
		return s.update(ctx, func(o *outbox) bool {
			wasOpen := o.Open
			o.Open = false
			return wasOpen
		})
	}
	fresh, err := state.Query(ctx, s.needs.State, state.System, func(m state.Moment) (outbox, error) {
		next := events.ID{Position: uint64(m.Tip.Position) + 1}
		fresh := outbox{Open: true, From: next, LinksFrom: next}
		if m.Subscribers.Restored != (events.ID{}) {
			fresh.Restore = m.Tip.Epoch
		}
		return fresh, nil
	})
	if err != nil {
		return err
	}
	var opened outbox
	err = s.update(ctx, func(o *outbox) bool {
		if !o.Open || o.Restore != fresh.Restore {
			*o = fresh
		}
		opened = *o
		o.hurry() // a restart is how an operator mends the settings
		return true
	})
	if err != nil {
		return err
	}
	s.links, err = s.needs.Consumers.Open(ctx, durable.Consumer{Name: "mailed links", Types: linkTypes, From: opened.LinksFrom, Handle: s.post})
	if err != nil {
		return err
	}
	s.notices, err = s.needs.Consumers.Open(ctx, durable.Consumer{Name: "mailed notices", Types: noticeTypes, From: opened.From, Handle: s.post})
	return err
}

// Run sends mail until ctx ends. It rides out every failure, and so returns nil.
func (s *Service) Run(ctx context.Context) error {
	if s.notices == nil {
		return nil
	}
	var running errgroup.Group
	running.Go(func() error { return s.links.Run(ctx) })
	running.Go(func() error { return s.notices.Run(ctx) })
	s.dispatch(ctx)
	return running.Wait()
}

// Await returns once the letters of every event up to a position are in the
// outbox, or have left it.
func (s *Service) Await(ctx context.Context, position eventlog.Position) error {
	if s.notices == nil {
		return nil
	}
	return cmp.Or(s.links.Await(ctx, position), s.notices.Await(ctx, position))
}

const outboxKey = "mail"

var errUnchanged = errors.New("nothing to store")

// update changes the outbox atomically. change may run more than once, and
// reports whether there is anything to store.
func (s *Service) update(ctx context.Context, change func(*outbox) bool) error {
	err := s.outboxes.Update(ctx, outboxKey, func(entry ephemeral.Entry[outbox]) (outbox, error) {
		if !change(&entry.Value) {
			return outbox{}, errUnchanged
		}
		return entry.Value, nil
	})
	if errors.Is(err, errUnchanged) {
		return nil
	}
	return err
}
