// Package await lets a test wait for what cannot signal it, such as background
// work or another process.
package await

import (
	"testing"
	"time"
)

const patience = 2 * time.Minute

// Until returns once a condition holds, and ends the test if it never does.
func Until(t testing.TB, what string, holds func() bool) {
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
