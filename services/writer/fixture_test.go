package writer_test

import (
	"context"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jonboulle/clockwork"
	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/writer"
)

// store is a log whose appends a test can hold up or refuse.
type store struct {
	eventlog.Backend
	before atomic.Pointer[func() error]
	// refuseNextStored answers as a replaced leader does, ahead of its successor.
	refuseNextStored atomic.Bool
	full             atomic.Bool
}

func (s *store) Append(ctx context.Context, draft eventlog.Draft) error {
	if before := s.before.Swap(nil); before != nil {
		if err := (*before)(); err != nil {
			return err
		}
	}
	err := s.Backend.Append(ctx, draft)
	if s.refuseNextStored.Swap(false) {
		return eventlog.ErrConflict
	}
	return err
}

func (s *store) admit() error {
	if s.full.Load() {
		return datadir.ErrFull
	}
	return nil
}

func (s *store) beforeNextAppend(do func() error) { s.before.Store(&do) }

type forgetful struct{}

func (forgetful) Note(eventlog.Link) error { return nil }

// site is what nodes share.
type site struct {
	log    *store
	bus    *bus.Bus
	master keyring.Key
}

type node struct {
	*writer.Writer
	state *state.Store
	keys  *keyring.Keyring
}

func newSite(t *testing.T) site {
	t.Parallel()
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	must(t, err)
	t.Cleanup(b.Close)
	return site{&store{Backend: memlog.New()}, b, keyring.NewKey()}
}

// node hears of other nodes' commits only by asking, so it is as stale as can be.
func (s site) node(t *testing.T) node {
	keyStore, err := keyring.OpenStore(t.Context(), s.bus)
	must(t, err)
	keys, err := keyring.Open(t.Context(), keyStore, []keyring.Key{s.master})
	must(t, err)
	log, err := eventlog.Open(t.Context(), s.log, eventlog.Options{Key: s.master[:], Shared: true, Admit: s.log.admit})
	must(t, err)
	folded := state.NewStore(log, keys, forgetful{}, preferences.NoPolicy(), clockwork.NewRealClock())
	running, err := workers.New(log, slog.New(slog.DiscardHandler), workers.Worker{Projection: folded})
	must(t, err)
	must(t, running.Start(t.Context()))
	w := writer.New(log, folded, keys)
	w.Start()
	t.Cleanup(func() {
		w.Stop()
		must(t, running.Stop())
	})
	return node{w, folded, keys}
}

// commits lists the types in each commit.
func (s site) commits(t *testing.T) (all []string) {
	must(t, s.log.Read(t.Context(), 1, 1<<40, func(stored eventlog.Stored) error {
		all = append(all, strings.ReplaceAll(gjson.GetBytes(stored.Bytes, "events.#.type").Raw, "twofold.", ""))
		return nil
	}))
	return all
}

// keyWrites counts what has been stored since the root.
func (s site) keyWrites(t *testing.T) uint64 {
	stream, err := s.bus.JetStream.Stream(t.Context(), keyring.Stream)
	must(t, err)
	return stream.CachedInfo().State.LastSeq - 1
}

type command func(state.Moment) ([]events.Event, error)

func (c command) Decide(m state.Moment) ([]events.Event, error) { return c(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
