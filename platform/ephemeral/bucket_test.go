package ephemeral_test

import (
	"log/slog"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"
	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/keyring"
)

type fixture struct {
	*ephemeral.Bucket[int]
	bus   *bus.Bus
	clock *clockwork.FakeClock
}

func open(t *testing.T) fixture {
	t.Helper()
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	must(t, err)
	t.Cleanup(b.Close)
	store, err := keyring.OpenStore(t.Context(), b)
	must(t, err)
	keys, err := keyring.Open(t.Context(), store, []keyring.Key{keyring.NewKey()})
	must(t, err)
	clock := clockwork.NewFakeClock()
	bucket, err := ephemeral.Open[int](t.Context(), ephemeral.NewStore(b, keys, clock), "counts", time.Hour)
	must(t, err)
	return fixture{bucket, b, clock}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f fixture) expect(t *testing.T, key string, found bool, value int) {
	t.Helper()
	if entry, err := f.Get(t.Context(), key); err != nil || entry.Found != found || entry.Value != value {
		t.Errorf("%s is %d, found %v (%v)", key, entry.Value, entry.Found, err)
	}
}

func TestValuesExpire(t *testing.T) {
	f := open(t)
	must(t, f.Put(t.Context(), "a", 1))
	f.clock.Advance(time.Hour - time.Second)
	f.expect(t, "a", true, 1)
	f.clock.Advance(time.Second)
	f.expect(t, "a", false, 0)
}

func TestConcurrentUpdatesAllCountAndOneTakerWins(t *testing.T) {
	f := open(t)
	var group errgroup.Group
	for range 10 {
		group.Go(func() error {
			return f.Update(t.Context(), "a", func(entry ephemeral.Entry[int]) (int, error) { return entry.Value + 1, nil })
		})
	}
	must(t, group.Wait())
	var taken atomic.Int64
	for range 10 {
		group.Go(func() error {
			entry, err := f.Take(t.Context(), "a")
			taken.Add(int64(entry.Value))
			return err
		})
	}
	if must(t, group.Wait()); taken.Load() != 10 {
		t.Errorf("the takers got %d between them", taken.Load())
	}
}

func TestWritingToTheStoreForgesNothing(t *testing.T) {
	f := open(t)
	must(t, f.Put(t.Context(), "ada", 1))
	must(t, f.Put(t.Context(), "bo", 2))
	stream, err := f.bus.JetStream.Stream(t.Context(), "TWOFOLD_COUNTS")
	must(t, err)
	adas, err := stream.GetMsg(t.Context(), 1)
	must(t, err)
	bos, err := stream.GetMsg(t.Context(), 2)
	must(t, err)

	_, err = f.bus.JetStream.Publish(t.Context(), bos.Subject, adas.Data)
	must(t, err)
	f.expect(t, "bo", false, 0)
}
