package keyring

import (
	"context"
	"errors"
	"log/slog"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus/embedded"
)

// behind denies having a message once, as a leader that was replaced would.
type behind struct {
	jetstream.Stream
	denied bool
}

func (b *behind) GetLastMsgForSubject(ctx context.Context, subject string) (*jetstream.RawStreamMsg, error) {
	if !b.denied {
		b.denied = true
		return nil, jetstream.ErrMsgNotFound
	}
	return b.Stream.GetLastMsgForSubject(ctx, subject)
}

func TestAStaleLeaderCannotMakeAKeyLookErased(t *testing.T) {
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	store, err := OpenStore(t.Context(), b)
	if err == nil {
		err = store.put(t.Context(), "living", 0, []byte("wrapped"))
	}
	if err != nil {
		t.Fatal(err)
	}
	store.stream, store.replicated = &behind{Stream: store.stream}, true

	if _, err := store.get(t.Context(), "living"); err != nil {
		t.Errorf("a stored key gives %v", err)
	}
	if _, err := store.get(t.Context(), "absent"); !errors.Is(err, ErrErased) {
		t.Errorf("an absent key gives %v", err)
	}
}
