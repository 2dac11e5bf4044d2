package keyring_test

import (
	"cmp"
	"errors"
	"log/slog"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/keyring"
)

// twoNodes opens the same store twice, before either has made a key.
func twoNodes(t *testing.T) (store *keyring.Store, first, second *keyring.Keyring) {
	t.Helper()
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	masters := []keyring.Key{keyring.NewKey()}
	var opening errgroup.Group
	if store, err = keyring.OpenStore(t.Context(), b); err == nil {
		opening.Go(func() (err error) { first, err = keyring.Open(t.Context(), store, masters); return err })
		opening.Go(func() (err error) { second, err = keyring.Open(t.Context(), store, masters); return err })
	}
	if err := cmp.Or(err, opening.Wait()); err != nil {
		t.Fatal(err)
	}
	return store, first, second
}

func TestNodesShareTheirKeys(t *testing.T) {
	store, first, second := twoNodes(t)
	if first.Derive("a") != second.Derive("a") || first.Derive("a") == first.Derive("b") {
		t.Error("derived keys must be the same on each node, and differ by purpose")
	}
	ids, err := first.Create(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	made, _ := first.Get(t.Context(), ids[0])
	if found, err := second.Get(t.Context(), ids[0]); err != nil || found != made {
		t.Errorf("the other node has another key (%v)", err)
	}
	if _, err := keyring.Open(t.Context(), store, []keyring.Key{keyring.NewKey()}); !errors.Is(err, keyring.ErrWrongMaster) {
		t.Errorf("another master key gives %v", err)
	}
}

func TestOnlyRetiredKeysAreDestroyed(t *testing.T) {
	_, first, second := twoNodes(t)
	ids, err := first.Create(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	first.Retire(ids[0])
	if _, err := first.Get(t.Context(), ids[0]); !errors.Is(err, keyring.ErrErased) {
		t.Errorf("a retired key gives %v", err)
	}
	if err := cmp.Or(first.DestroyRetired(t.Context()), second.Preload(t.Context())); err != nil {
		t.Fatal(err)
	}
	for i, want := range []error{keyring.ErrErased, nil} {
		if _, err := second.Get(t.Context(), ids[i]); !errors.Is(err, want) {
			t.Errorf("key %d gives %v, want %v", i, err, want)
		}
	}
}
