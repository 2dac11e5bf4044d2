package importer

import (
	"context"
	"errors"
	"testing"
)

func TestAnAbandonedDerivationKeepsItsTurnUntilItEnds(t *testing.T) {
	ctx, abandon := context.WithCancel(t.Context())
	finish := make(chan struct{})
	_, err := derive(ctx, func() ([]byte, error) {
		abandon()
		<-finish
		return []byte("first"), nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the caller got %v", err)
	}
	select {
	case deriving <- struct{}{}:
		<-deriving
		t.Error("a second derivation could start beside the first")
	default:
	}

	close(finish)
	if key, err := derive(t.Context(), func() ([]byte, error) { return []byte("next"), nil }); err != nil || string(key) != "next" {
		t.Errorf("the next derivation got %q, %v", key, err)
	}
}
