package keyring

import (
	"errors"
	"testing"
)

// If the log has lost the deletion too, its subject must be found keyless at
// once, and not when the next deletion in that bundle takes the earlier copy.
func TestAnEarlierCopyDoesNotReviveAKey(t *testing.T) {
	r := newRig(t)
	keys := r.node(r.old)
	deleted, living := r.create(keys), r.create(keys)
	name, slot, _ := deleted.place()
	last, err := keys.fetch(t.Context(), name)
	r.must(err)
	delete(last.keys, slot)
	r.must(r.store.replace(t.Context(), name, last.sequence, last.by.wrap(name, last.keys)))

	restarted := r.node(r.old)
	r.must(restarted.Preload(t.Context()))
	if _, err := restarted.Get(t.Context(), deleted); !errors.Is(err, ErrErased) {
		t.Errorf("the deleted key gives %v", err)
	}
	if _, err := restarted.Get(t.Context(), living); err != nil {
		t.Errorf("the living key gives %v", err)
	}
}

func TestSpareKeysThatTheStoreHasLostAreNotGivenOut(t *testing.T) {
	r := newRig(t)
	keys := r.node(r.old)
	restored, first := keys.NewSet(), r.create(keys)
	r.must(keys.ConfirmMaster(t.Context()))
	if r.create(keys); r.copies() != 2 {
		t.Error("spare keys that are stored were dropped")
	}

	restored.Keys[first], _ = keys.Get(t.Context(), first)
	r.must(r.store.Load(t.Context(), restored, r.old))
	r.must(keys.ConfirmMaster(t.Context()))
	if _, err := r.node(r.old).Get(t.Context(), r.create(keys)); err != nil {
		t.Errorf("on another node, a key made after the restore gives %v", err)
	}
}
