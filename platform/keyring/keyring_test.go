package keyring_test

import (
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/keyring"
)

// site is one store, and the master key of every node on it.
type site struct {
	store   *keyring.Store
	js      jetstream.JetStream
	masters []keyring.Key
}

func newSite(t *testing.T) site {
	t.Helper()
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	must(t, err)
	t.Cleanup(b.Close)
	store, err := keyring.OpenStore(t.Context(), b)
	must(t, err)
	return site{store, b.JetStream, []keyring.Key{keyring.NewKey()}}
}

func (s site) node(t *testing.T) *keyring.Keyring {
	t.Helper()
	keys, err := keyring.Open(t.Context(), s.store, s.masters)
	must(t, err)
	return keys
}

// messages returns how many the stream holds, and how many it has ever stored.
func (s site) messages(t *testing.T) (held, ever uint64) {
	t.Helper()
	stream, err := s.js.Stream(t.Context(), keyring.Stream)
	must(t, err)
	return stream.CachedInfo().State.Msgs, stream.CachedInfo().State.LastSeq
}

// stored returns those of the keys that a node which starts now can find.
func (s site) stored(t *testing.T, ids []keyring.ID) []keyring.ID {
	t.Helper()
	fresh := s.node(t)
	must(t, fresh.Preload(t.Context()))
	return slices.DeleteFunc(slices.Clone(ids), func(id keyring.ID) bool {
		_, err := fresh.Get(t.Context(), id)
		return errors.Is(err, keyring.ErrErased)
	})
}

func create(t *testing.T, keys *keyring.Keyring, count int) []keyring.ID {
	t.Helper()
	ids, err := keys.Create(t.Context(), count)
	must(t, err)
	return ids
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNodesShareTheirKeys(t *testing.T) {
	s := newSite(t)
	var first, second *keyring.Keyring
	var opening errgroup.Group
	opening.Go(func() (err error) { first, err = keyring.Open(t.Context(), s.store, s.masters); return err })
	opening.Go(func() (err error) { second, err = keyring.Open(t.Context(), s.store, s.masters); return err })
	must(t, opening.Wait())
	if first.Derive("a") != second.Derive("a") || first.Derive("a") == first.Derive("b") {
		t.Error("derived keys must be the same on each node, and differ by purpose")
	}
	id := create(t, first, 1)[0]
	made, _ := first.Get(t.Context(), id)
	if found, err := second.Get(t.Context(), id); err != nil || found != made {
		t.Errorf("the other node has another key (%v)", err)
	}
	if _, err := keyring.Open(t.Context(), s.store, []keyring.Key{keyring.NewKey()}); !errors.Is(err, keyring.ErrWrongMaster) {
		t.Errorf("another master key gives %v", err)
	}
}

func TestTheRootIsNeverGivenOut(t *testing.T) {
	keys := newSite(t).node(t)
	must(t, keys.Preload(t.Context()))
	for _, id := range []keyring.ID{"root", "root-00", "", "*-00", "AAAAAAAAAAAAAAAA-00"} {
		if _, err := keys.Get(t.Context(), id); !errors.Is(err, keyring.ErrErased) {
			t.Errorf("%q gives %v", id, err)
		}
	}
}

func TestNoKeyIsGivenOutTwice(t *testing.T) {
	const takers, each = 8, 100
	keys := newSite(t).node(t)
	taken := make([][]keyring.ID, takers)
	var taking errgroup.Group
	for i := range taken {
		taking.Go(func() (err error) { taken[i], err = keys.Create(t.Context(), each); return err })
	}
	must(t, taking.Wait())
	distinct := map[keyring.Key]bool{}
	for _, id := range slices.Concat(taken...) {
		key, err := keys.Get(t.Context(), id)
		must(t, err)
		distinct[key] = true
	}
	if len(distinct) != takers*each {
		t.Errorf("%d keys differ, want %d", len(distinct), takers*each)
	}
}

func TestOnlyRetiredKeysAreDestroyedAtOneWriteABundle(t *testing.T) {
	s := newSite(t)
	keys := s.node(t)
	ids := create(t, keys, 3*keyring.BundleSize)
	keys.Retire(ids[1:]...)
	if _, err := keys.Get(t.Context(), ids[1]); !errors.Is(err, keyring.ErrErased) {
		t.Errorf("a retired key gives %v", err)
	}
	must(t, keys.DestroyRetired(t.Context()))
	if left := s.stored(t, ids); !slices.Equal(left, ids[:1]) {
		t.Errorf("%d keys are left, want the first alone", len(left))
	}
	if held, ever := s.messages(t); held != 1+3 || ever != 1+3+3 {
		t.Errorf("%d messages are held of %d stored, want the root and 3 bundles, each stored twice", held, ever)
	}
}

func TestRivalChangesToABundleAllTakeEffect(t *testing.T) {
	s := newSite(t)
	ids := create(t, s.node(t), 12)
	s.masters = []keyring.Key{keyring.NewKey(), s.masters[0]}
	var changing errgroup.Group
	for _, id := range ids[1:] {
		node := s.node(t)
		node.Retire(id)
		changing.Go(func() error { return node.DestroyRetired(t.Context()) })
	}
	_, err := s.node(t).Rotate(t.Context())
	must(t, cmp.Or(err, changing.Wait()))

	s.masters = s.masters[:1]
	if held, _ := s.messages(t); held != 2 {
		t.Errorf("%d messages are held, want the root and one bundle", held)
	}
	if left := s.stored(t, ids); !slices.Equal(left, ids[:1]) {
		t.Errorf("%v are left, want the first alone", left)
	}
}
