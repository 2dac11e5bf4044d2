package keyring

import (
	"context"
	"errors"
	"log/slog"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus/embedded"
)

// mostReads is more than any one step below makes.
const mostReads = 12

// replaced answers some reads as a leader would that was replaced when it held
// the root alone.
type replaced struct {
	jetstream.Stream
	root *jetstream.RawStreamMsg
	// It leaves so many reads to its successor, and then answers so many.
	leaves, answers int
}

func (r *replaced) answering() bool {
	if r.leaves--; r.leaves >= 0 {
		return false
	}
	r.answers--
	return r.answers >= 0
}

func (r *replaced) GetLastMsgForSubject(ctx context.Context, subject string) (*jetstream.RawStreamMsg, error) {
	switch {
	case !r.answering():
		return r.Stream.GetLastMsgForSubject(ctx, subject)
	case subject == rootBundle.subject():
		return r.root, nil
	}
	return nil, jetstream.ErrMsgNotFound
}

func (r *replaced) GetMsg(ctx context.Context, sequence uint64, options ...jetstream.GetMsgOpt) (*jetstream.RawStreamMsg, error) {
	if r.answering() {
		return nil, jetstream.ErrMsgNotFound
	}
	return r.Stream.GetMsg(ctx, sequence, options...)
}

// rig is a store with a replaced leader that does not answer yet.
type rig struct {
	*testing.T
	store  *Store
	leader *replaced
	// The store begins under old.
	old, next Key
}

func newRig(t *testing.T) rig {
	t.Helper()
	r := rig{T: t, old: NewKey(), next: NewKey()}
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.StartUnsynced()
	r.must(err)
	t.Cleanup(b.Close)
	r.store, err = OpenStore(t.Context(), b)
	r.must(err)
	r.node(r.old)
	r.leader = &replaced{Stream: r.store.stream}
	r.leader.root, err = r.store.get(t.Context(), rootBundle)
	r.must(err)
	r.store.stream, r.store.replicated = r.leader, true
	return r
}

func (r rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r rig) node(masters ...Key) *Keyring {
	r.Helper()
	keys, err := Open(r.Context(), r.store, masters)
	r.must(err)
	return keys
}

func (r rig) create(keys *Keyring) ID {
	r.Helper()
	ids, err := keys.Create(r.Context(), 1)
	r.must(err)
	return ids[0]
}

func (r rig) copies() uint64 {
	r.Helper()
	info, err := r.store.stream.Info(r.Context())
	r.must(err)
	return info.State.Msgs
}

func TestAStaleLeaderCannotMakeAKeyLookErased(t *testing.T) {
	r := newRig(t)
	id, other := r.create(r.node(r.old)), r.node(r.old)
	r.leader.answers = 1
	if _, err := other.Get(t.Context(), id); err != nil {
		t.Errorf("a stored key gives %v", err)
	}
	if _, err := other.Get(t.Context(), "AAAAAAAAAAAAAAAA-00"); !errors.Is(err, ErrErased) {
		t.Errorf("an absent key gives %v", err)
	}
}

func TestAStaleLeaderCannotHideABundleFromARotation(t *testing.T) {
	for read := range mostReads {
		r := newRig(t)
		keys := r.node(r.next, r.old)
		id := r.create(keys)
		r.leader.leaves, r.leader.answers = read, 1
		_, err := keys.Rotate(t.Context())
		if r.leader.answers = 0; err != nil {
			_, err = keys.Rotate(t.Context())
		}
		r.must(err)
		if _, err := r.node(r.next).Get(t.Context(), id); err != nil || r.copies() != 2 {
			t.Errorf("if it answers read %d, the new master key alone gives %v, and %d copies are stored", read, err, r.copies())
		}
	}
}

func TestAStaleLeaderCannotHideARotationFromANewBundle(t *testing.T) {
	r := newRig(t)
	keys := r.node(r.next, r.old)
	_, err := r.node(r.next, r.old).Rotate(t.Context())
	r.must(err)
	r.leader.leaves, r.leader.answers = 0, 2
	id := r.create(keys)
	if _, err := r.node(r.next).Get(t.Context(), id); err != nil {
		t.Errorf("the new master key alone gives %v", err)
	}
}

func TestAStaleLeaderCannotHideACopyFromADeletion(t *testing.T) {
	for read := range mostReads / 2 {
		r := newRig(t)
		keys := r.node(r.old)
		keys.Retire(r.create(keys))
		r.leader.leaves, r.leader.answers = read, 1
		r.must(keys.DestroyRetired(t.Context()))
		if copies := r.copies(); copies != 2 {
			t.Errorf("if it answers read %d, %d copies are left, want the root and one bundle", read, copies)
		}
	}
}
