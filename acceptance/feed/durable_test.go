package feed_test

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// reaction is a durable consumer of sharing switches that a test can watch and break.
type reaction struct {
	consumers *durable.Consumers
	got       chan durable.Delivery
	broken    atomic.Bool
}

func newReaction() *reaction { return &reaction{got: make(chan durable.Delivery, 1000)} }

func (r *reaction) wiring() twofoldtest.Option { return twofoldtest.Wiring(fx.Populate(&r.consumers)) }

// run delivers until the returned function is called.
func (r *reaction) run(t *testing.T) (*durable.Subscription, func()) {
	t.Helper()
	subscription, err := r.consumers.Open(t.Context(), durable.Consumer{
		Name: "test", Types: []events.Type{events.SharingToggled{}.Type()},
		Handle: func(_ context.Context, d durable.Delivery) error {
			broken := r.broken.Load()
			r.got <- d
			if broken {
				return errors.New("out of order")
			}
			return nil
		},
	})
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { _ = subscription.Run(ctx) })
	stop := func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return subscription, stop
}

func (r *reaction) expect(t *testing.T, id events.ID, attempt int) {
	t.Helper()
	if got := receive(t, r.got); got.ID != id || got.Attempt != attempt {
		t.Fatalf("got attempt %d at %s, want attempt %d at %s", got.Attempt, got.ID, attempt, id)
	}
}

// record commits events, and returns the ID of the first.
func record(t *testing.T, s *twofoldtest.Server, all ...events.Event) events.ID {
	t.Helper()
	ctx, view := state.WithView(t.Context())
	must(t, s.Writer.Run(ctx, state.System, writer.Record(all)))
	position, _ := view.Position()
	return events.ID{Position: uint64(position)}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func receive[T any](t *testing.T, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(time.Minute):
		t.Fatal("nothing arrived")
	}
	return value
}

var (
	wanted   = events.SharingToggled{Enabled: true}
	unwanted = events.AllUsersSharingToggled{Enabled: true}
)

func TestAReactionKeepsItsPlace(t *testing.T) {
	t.Parallel()
	r := newReaction()
	s := twofoldtest.Start(t, r.wiring())
	record(t, s, wanted) // before its time
	_, stop := r.run(t)

	first := record(t, s, wanted, unwanted, wanted)
	r.expect(t, first, 1)
	r.expect(t, events.ID{Position: first.Position, Index: 2}, 1)

	r.broken.Store(true)
	stuck, behind := record(t, s, wanted), record(t, s, wanted)
	r.expect(t, stuck, 1)
	s.Clock.Advance(durable.Backoff(1))
	r.expect(t, stuck, 2)
	await.Until(t, "the second failure is saved", func() bool {
		status, err := r.consumers.Status(t.Context(), "test")
		return err == nil && status.Failures == 2 && status.Cause == "out of order"
	})

	stop()
	must(t, s.Workers.Rebuild(t.Context()))
	s.Restart()
	r.broken.Store(false)
	r.run(t)
	r.expect(t, stuck, 3)
	r.expect(t, behind, 1)
}

func TestAReactionSkipsWhatWasRestoredOrMigrated(t *testing.T) {
	t.Parallel()
	r := newReaction()
	var store *ephemeral.Store
	s := twofoldtest.Start(t, r.wiring(), twofoldtest.Wiring(fx.Populate(&store)))
	for _, skip := range []func(){
		func() { must(t, durable.SkipToHead(t.Context(), store, s.Storage.Log)) },
		func() { record(t, s, events.InstanceRestored{}) },
	} {
		_, stop := r.run(t)
		stop()
		record(t, s, wanted)
		skip()
		fresh := record(t, s, wanted)
		_, stop = r.run(t)
		r.expect(t, fresh, 1)
		stop()
	}
}
