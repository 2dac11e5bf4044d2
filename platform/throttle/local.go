package throttle

import (
	"maps"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"
)

// maxKeys bounds a Local to a few megabytes.
const maxKeys = 1 << 16

// Local counts calls in this node's memory. Once it holds many keys, all
// further ones share one count until the next sweep. It is safe for concurrent use.
type Local[K comparable] struct {
	clock clockwork.Clock

	mu       sync.Mutex
	windows  map[K]window
	overflow window
	sweepAt  time.Time
}

// NewLocal returns a limiter that has counted nothing.
func NewLocal[K comparable](clock clockwork.Clock) *Local[K] {
	return &Local[K]{clock: clock, windows: map[K]window{}}
}

// Spend counts a call and returns how many are left, or returns an [*Exceeded].
func (l *Local[K]) Spend(key K, limit int) (remaining int, err error) {
	now := l.clock.Now()
	l.mu.Lock()
	defer l.mu.Unlock()
	if !now.Before(l.sweepAt) {
		maps.DeleteFunc(l.windows, func(_ K, w window) bool { return !now.Before(w.Ends) })
		l.sweepAt = now.Add(period)
	}
	w, known := l.windows[key]
	if !known && len(l.windows) >= maxKeys {
		l.overflow, err = l.overflow.spend(now, limit, "requests")
		return max(limit-l.overflow.Count, 0), err
	}
	w, err = w.spend(now, limit, "requests")
	l.windows[key] = w
	return max(limit-w.Count, 0), err
}
