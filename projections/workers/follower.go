package workers

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/ThreeDotsLabs/watermill/message"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
)

const (
	firstRetry = 50 * time.Millisecond
	lastRetry  = 2 * time.Second
)

var errStopped = errors.New("the projection workers have stopped")

// follower is a message.Subscriber over the log, for one projection. The router
// starts a goroutine for each message, so to keep their order it sends the next
// only when the last is acknowledged.
type follower struct {
	Worker
	log    *eventlog.Log
	logger *slog.Logger

	rebuilds chan chan error
	stop     context.CancelFunc
	stopped  chan struct{}
	foldErr  error // from handle, read once the message is refused

	mu    sync.Mutex
	fault error
}

func newFollower(worker Worker, log *eventlog.Log, logger *slog.Logger) *follower {
	return &follower{Worker: worker, log: log, logger: logger, rebuilds: make(chan chan error), stopped: make(chan struct{})}
}

// Subscribe implements message.Subscriber.
func (f *follower) Subscribe(ctx context.Context, _ string) (<-chan *message.Message, error) {
	messages := make(chan *message.Message)
	ctx, f.stop = context.WithCancel(ctx)
	go func() {
		defer close(f.stopped)
		defer close(messages)
		f.run(ctx, messages)
	}()
	return messages, nil
}

// Close implements message.Subscriber.
func (f *follower) Close() error {
	f.stop()
	<-f.stopped
	return nil
}

func (f *follower) handle(msg *message.Message) error {
	commits, err := unpack(msg)
	if err == nil {
		err = f.Fold(msg.Context(), commits)
	}
	f.foldErr = err
	return err
}

// run follows the log, starting over after each rebuild.
func (f *follower) run(ctx context.Context, messages chan<- *message.Message) {
	for ctx.Err() == nil {
		following, interrupt := context.WithCancel(ctx)
		var running sync.WaitGroup
		running.Go(func() { f.persist(following, messages) })
		var rebuilt chan error
		select {
		case rebuilt = <-f.rebuilds:
		case <-ctx.Done():
		}
		interrupt()
		running.Wait()
		if rebuilt != nil {
			f.setFault(nil)
			rebuilt <- f.Rebuild(ctx)
		}
	}
}

// persist follows the log until ctx ends, resuming after every failure.
func (f *follower) persist(ctx context.Context, messages chan<- *message.Message) {
	for pause := firstRetry; ; pause = min(2*pause, lastRetry) {
		after, err := f.Resume(ctx)
		if err == nil {
			if after >= f.log.Known() {
				f.setFault(nil)
			}
			err = f.log.Follow(ctx, after, func(commits []eventlog.Stored) error {
				if err := f.deliver(ctx, messages, commits); err != nil {
					return err
				}
				pause = firstRetry
				f.setFault(nil)
				if backlog := commits[len(commits)-1].Position+eventlog.Position(len(commits)) <= f.log.Known(); backlog || f.Rest == 0 {
					return nil
				}
				return f.rest(ctx)
			})
		}
		if ctx.Err() != nil {
			return
		}
		f.setFault(err)
		if pace.Rest(ctx, pause) != nil {
			return
		}
	}
}

func (f *follower) rest(ctx context.Context) error {
	if err := pace.Rest(ctx, f.Rest); err != nil || f.Leisure == 0 {
		return err
	}
	select {
	case <-time.After(f.Leisure):
	case <-f.Progress().Wanted():
	case <-ctx.Done():
	}
	return ctx.Err()
}

func (f *follower) deliver(ctx context.Context, messages chan<- *message.Message, commits []eventlog.Stored) error {
	msg, err := pack(commits)
	if err != nil {
		return err
	}
	msg.SetContext(ctx)
	f.foldErr = errors.New("the projection panicked")
	messages <- msg // the router reads until the channel is closed
	select {
	case <-msg.Acked():
		return nil
	case <-msg.Nacked():
		return f.foldErr
	}
}

func (f *follower) rebuild(ctx context.Context) error {
	rebuilt := make(chan error, 1)
	select {
	case f.rebuilds <- rebuilt:
		return <-rebuilt
	case <-f.stopped:
		return errStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (f *follower) await(ctx context.Context, position eventlog.Position) error {
	for {
		patience, cancel := context.WithTimeout(ctx, firstRetry)
		err := f.Progress().Await(patience, position)
		cancel()
		if err == nil || ctx.Err() != nil {
			return err
		}
		if fault := f.currentFault(); eventlog.Unreadable(fault) {
			return fault
		}
	}
}

func (f *follower) currentFault() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.fault
}

// setFault logs a fault once, however often it recurs.
func (f *follower) setFault(fault error) {
	f.mu.Lock()
	known := fault == nil || (f.fault != nil && f.fault.Error() == fault.Error())
	f.fault = fault
	f.mu.Unlock()
	if known {
		return
	}
	f.logger.Error("a projection is stuck, and will keep trying", "projection", f.Name(), "cause", fault)
	if f.OnUnreadable != nil && eventlog.Unreadable(fault) {
		f.OnUnreadable(fault)
	}
}
