package demo

import (
	"sync/atomic"
	"time"

	"github.com/jonboulle/clockwork"
)

// clock stands at a time in the past until it catches up, and is the real one from
// then on. Its timers always run in real time.
type clock struct {
	clockwork.Clock
	past atomic.Pointer[time.Time]
}

func newClock(start time.Time) *clock {
	c := &clock{Clock: clockwork.NewRealClock()}
	c.past.Store(&start)
	return c
}

func (c *clock) Now() time.Time {
	if past := c.past.Load(); past != nil {
		return *past
	}
	return c.Clock.Now()
}

func (c *clock) Since(t time.Time) time.Duration { return c.Now().Sub(t) }

func (c *clock) Until(t time.Time) time.Duration { return t.Sub(c.Now()) }

// advanceTo never goes back.
func (c *clock) advanceTo(t time.Time) {
	if t.After(c.Now()) {
		c.past.Store(&t)
	}
}

func (c *clock) catchUp() { c.past.Store(nil) }
