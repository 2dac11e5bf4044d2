package password

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func TestOnlyAFewHashAtOnceAndACrowdIsTurnedAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hasher, release := NewHasher(Recommended), make(chan struct{})
		var working atomic.Int32
		for range maxWaiting {
			go func() {
				_ = hasher.inTurn(context.Background(), func() { working.Add(1); <-release })
			}()
		}
		synctest.Wait()
		if at := int(working.Load()); at != cap(hasher.turns) || at > 4 {
			t.Errorf("%d hash at once", at)
		}
		if _, err := hasher.Hash(t.Context(), "one too many"); !errors.Is(err, ErrBusy) {
			t.Errorf("one too many gets %v", err)
		}
		close(release)
		synctest.Wait()
		if working.Load() != maxWaiting {
			t.Errorf("only %d of those who waited got their turn", working.Load())
		}
	})
}
