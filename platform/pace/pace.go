// Package pace is how background work waits: between rounds, after a failure,
// and when it is asked to stop.
package pace

import (
	"context"
	"time"

	"github.com/jonboulle/clockwork"
)

// Rest pauses in real time. It returns ctx's cause if ctx ends first.
func Rest(ctx context.Context, length time.Duration) error {
	select {
	case <-time.After(length):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Doubling is the pause after so many failures in a row: first after one, and
// twice as long after each further one, up to most.
func Doubling(first time.Duration, failures int, most time.Duration) time.Duration {
	pause := first
	for ; failures > 1 && pause < most; failures-- {
		pause *= 2
	}
	return min(pause, most)
}

// Every calls do at once and then at each interval, until ctx ends.
func Every(ctx context.Context, clock clockwork.Clock, interval time.Duration, do func()) {
	ticker := clock.NewTicker(interval)
	defer ticker.Stop()
	for ctx.Err() == nil {
		do()
		select {
		case <-ticker.Chan():
		case <-ctx.Done():
		}
	}
}

// WithGrace returns a context that outlasts ctx by a while, so that work under
// way can finish. Cancelling it ends it at once.
func WithGrace(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return lasting, func() {
		stop()
		cancel()
	}
}

// Bell wakes one sleeper, who receives from it. Rings that nobody has heard yet
// count as one.
type Bell chan struct{}

// NewBell returns a bell that has not rung.
func NewBell() Bell { return make(Bell, 1) }

// Ring never blocks.
func (b Bell) Ring() {
	select {
	case b <- struct{}{}:
	default:
	}
}
