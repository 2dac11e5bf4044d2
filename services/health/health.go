// Package health says whether this node can serve, and repairs its read models.
package health

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
)

const (
	probeTimeout = 2 * time.Second
	// maxLag lets a busy node count as caught up.
	maxLag = 10_000
)

// ErrNotReady means that a read model is stuck, or still catching up.
var ErrNotReady = refusal.New(refusal.Unavailable, "A read model is not caught up. The server's log says if it is stuck.")

// Service is safe for concurrent use.
type Service struct {
	log     *eventlog.Log
	state   *state.Store
	workers *workers.Workers
	// started is the head when this node started.
	started eventlog.Position
}

// New returns the service.
func New(log *eventlog.Log, store *state.Store, w *workers.Workers) *Service {
	return &Service{log: log, state: store, workers: w, started: log.Known()}
}

// Ready returns nil if the log can be reached and every read model keeps up.
func (s *Service) Ready(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	head, err := s.log.AskHead(ctx)
	if err != nil {
		return state.ErrUnavailable.Because(err)
	}
	if err := s.state.Await(ctx, head); err != nil {
		return err
	}
	if err := s.workers.Await(ctx, s.started); err != nil {
		return ErrNotReady.Because(err)
	}
	for _, status := range s.workers.Statuses() {
		if status.Fault != nil {
			return ErrNotReady.Because(status.Fault)
		} else if status.Lag > maxLag {
			return ErrNotReady
		}
	}
	return nil
}

// Rebuild discards and refolds every read model, and returns the position that
// they all reflect.
func (s *Service) Rebuild(ctx context.Context, caller state.Caller) (eventlog.Position, error) {
	// Not asked of the state, which may be what is stuck.
	if caller.Actor != events.Operator {
		return 0, state.ErrNotOperator
	}
	position := s.log.Known()
	return position, s.workers.Rebuild(ctx)
}
