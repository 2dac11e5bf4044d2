package progress_test

import (
	"testing"
	"testing/synctest"

	"github.com/twofold/twofold/platform/progress"
)

func closed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func TestAMarkIsWantedWhileSomeoneWaitsForIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mark progress.Mark[uint64]
		watched := mark.Wanted()
		if err := mark.Await(t.Context(), 0); err != nil || closed(watched) {
			t.Errorf("waiting for where it stands made it wanted (%v)", err)
		}
		arrived := make(chan error)
		go func() { arrived <- mark.Await(t.Context(), 2) }()
		for _, position := range []uint64{1, 2} {
			synctest.Wait()
			if !closed(watched) || !closed(mark.Wanted()) {
				t.Errorf("it is not wanted before position %d", position)
			}
			mark.Set(position)
		}
		if err := <-arrived; err != nil || closed(mark.Wanted()) {
			t.Errorf("it is still wanted (%v)", err)
		}
	})
}
