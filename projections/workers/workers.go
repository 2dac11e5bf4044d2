// Package workers feeds the log to the projections: a Watermill router runs one
// worker for each, which gets every commit once and in order.
package workers

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/ThreeDotsLabs/watermill"
	"github.com/ThreeDotsLabs/watermill/message"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/progress"
)

// Projection is a read model that can be thrown away. Resume, Fold and Rebuild
// are never called concurrently.
type Projection interface {
	Name() string
	// Progress is the position of the last commit that it reflects.
	Progress() *progress.Mark[eventlog.Position]
	// Resume returns the position after which it needs commits. It is called
	// first, and again after any failure.
	Resume(ctx context.Context) (eventlog.Position, error)
	// Fold checks and takes in consecutive commits.
	Fold(ctx context.Context, commits []eventlog.Stored) error
	// Rebuild discards what it has folded, so that it is folded again.
	Rebuild(ctx context.Context) error
}

// Worker says how to run a projection.
type Worker struct {
	Projection
	// Rest is a pause after each fold. It costs an idle server nothing, and
	// lets a busy one fold many commits at a time.
	Rest time.Duration
	// Leisure prolongs the rest, for as long as nobody waits for the projection.
	Leisure time.Duration
	// OnUnreadable, if set, hears of a commit that is damaged or too new.
	OnUnreadable func(error)
}

// Status is how a projection is doing.
type Status struct {
	Name     string
	Position eventlog.Position
	// Lag is how many commits it is behind the head that this node knows.
	Lag uint64
	// Fault is why it is stuck, if it is. It keeps trying.
	Fault error
}

// Workers runs the projections.
type Workers struct {
	log       *eventlog.Log
	router    *message.Router
	followers []*follower
}

// New sets up a worker for each projection.
func New(log *eventlog.Log, logger *slog.Logger, workers ...Worker) (*Workers, error) {
	router, err := message.NewRouter(message.RouterConfig{}, watermill.NopLogger{})
	if err != nil {
		return nil, err
	}
	w := &Workers{log: log, router: router}
	for _, worker := range workers {
		f := newFollower(worker, log, logger)
		w.followers = append(w.followers, f)
		router.AddConsumerHandler(worker.Name(), "log", f, f.handle)
	}
	return w, nil
}

// Start returns once every worker is running.
func (w *Workers) Start(ctx context.Context) error {
	failed := make(chan error, 1)
	go func() { failed <- w.router.Run(context.WithoutCancel(ctx)) }()
	select {
	case <-w.router.Running():
		return nil
	case err := <-failed:
		return fmt.Errorf("starting the projection workers: %w", err)
	}
}

// Stop returns once no projection is being called.
func (w *Workers) Stop() error {
	var errs []error
	for _, f := range w.followers {
		errs = append(errs, f.Close())
	}
	return errors.Join(append(errs, w.router.Close())...)
}

// Rebuild discards every read model, and returns when all are whole again.
func (w *Workers) Rebuild(ctx context.Context) error {
	for _, f := range w.followers {
		if err := f.rebuild(ctx); err != nil {
			return fmt.Errorf("rebuilding the %s: %w", f.Name(), err)
		}
	}
	return w.Await(ctx, w.log.Known())
}

// Await returns once every projection reflects a position, or with the error
// of one that has met a commit that it cannot read.
func (w *Workers) Await(ctx context.Context, position eventlog.Position) error {
	for _, f := range w.followers {
		if err := f.await(ctx, position); err != nil {
			return fmt.Errorf("waiting for the %s: %w", f.Name(), err)
		}
	}
	return nil
}

// Statuses reports on every projection.
func (w *Workers) Statuses() []Status {
	statuses := make([]Status, len(w.followers))
	for i, f := range w.followers {
		position := f.Progress().Get()
		statuses[i] = Status{Name: f.Name(), Position: position, Lag: uint64(max(w.log.Known(), position) - position), Fault: f.currentFault()}
	}
	return statuses
}
