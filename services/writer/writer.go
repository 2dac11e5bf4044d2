// Package writer is the one loop that runs commands. Each is decided on the
// state at the head of the log and appended expecting that head, so commands
// are strictly serialisable, across nodes too.
package writer

import (
	"context"
	"sync"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
)

const queueLength = 1024

// Writer is safe for concurrent use.
type Writer struct {
	log   *eventlog.Log
	state *state.Store
	keys  *keyring.Keyring
	turn  turn // the loop's own

	mu       sync.RWMutex // guards queue against being closed
	queue    chan *job
	stopping bool
	stopped  chan struct{}
}

// New returns a writer that queues commands until it is started.
func New(log *eventlog.Log, store *state.Store, keys *keyring.Keyring) *Writer {
	return &Writer{log: log, state: store, keys: keys, queue: make(chan *job, queueLength), stopped: make(chan struct{})}
}

// Start begins the loop. The state's worker must be running.
func (w *Writer) Start() { go w.loop() }

// Stop refuses new commands, and returns when those queued are answered.
func (w *Writer) Stop() {
	w.mu.Lock()
	w.stopping = true
	close(w.queue)
	w.mu.Unlock()
	<-w.stopped
}

func (w *Writer) submit(j *job) result {
	j.reset()
	if err := w.enqueue(j); err != nil {
		return result{err: err}
	}
	return <-j.done
}

func (w *Writer) enqueue(j *job) error {
	w.mu.RLock()
	defer w.mu.RUnlock()
	if w.stopping {
		return ErrStopping
	}
	select {
	case w.queue <- j:
		return nil
	default:
		return ErrOverloaded
	}
}

func (w *Writer) loop() {
	defer close(w.stopped)
	ctx := context.Background()
	for first := range w.queue {
		for waiting := []*job{first}; len(waiting) > 0; {
			w.leaveGap(ctx)
			waiting = w.round(ctx, w.topUp(waiting))
		}
	}
}

// topUp adds whatever has been queued, so that it shares one fsync.
func (w *Writer) topUp(waiting []*job) []*job {
	for len(waiting) < queueLength && len(w.queue) > 0 {
		waiting = append(waiting, <-w.queue)
	}
	return waiting
}
