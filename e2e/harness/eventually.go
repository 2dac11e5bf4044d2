package harness

import (
	"testing"
	"time"
)

// Eventually waits for a condition in another process, which cannot signal it.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	deadline, again := time.After(patience), time.Tick(10*time.Millisecond)
	for !holds() {
		select {
		case <-again:
		case <-deadline:
			t.Fatalf("waited in vain until %s", what)
		}
	}
}
