package durable

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/platform/progress"
)

const (
	// scanRest lets a busy log be searched many commits at a time.
	scanRest  = 10 * time.Millisecond
	faultRest = time.Second
	// stopGrace lets a delivery under way finish, so that a restart need not repeat it.
	stopGrace = 2 * time.Second
)

// Subscription is a consumer as one node runs it.
type Subscription struct {
	all      *Consumers
	consumer Consumer
	filter   filter
	holder   string
	renewed  time.Time
	nudged   pace.Bell
	done     progress.Mark[eventlog.Position]

	mu    sync.Mutex
	place cursor
}

// Run delivers events until ctx ends, whenever no other node does. It rides out
// every failure, and so returns nil. The state must be loaded.
func (s *Subscription) Run(ctx context.Context) error {
	for reported := ""; ; {
		err := s.serve(ctx)
		if ctx.Err() == nil && err.Error() != reported {
			reported = err.Error()
			s.all.logger.Warn("a consumer of events was interrupted, and will carry on", "consumer", s.consumer.Name, "cause", err)
		}
		if pace.Rest(ctx, faultRest) != nil {
			return nil //nolint:nilerr // being stopped is no failure
		}
	}
}

// Await returns once every wanted event up to a position has been delivered.
func (s *Subscription) Await(ctx context.Context, position eventlog.Position) error {
	return s.done.Await(ctx, position)
}

// Nudge cuts short the pause after a failure, if this node is making one.
func (s *Subscription) Nudge() { s.nudged.Ring() }

// serve holds the lease for as long as it can. Its error is never nil.
func (s *Subscription) serve(ctx context.Context) error {
	if err := s.acquire(ctx); err != nil {
		return err
	}
	leased, end := pace.WithGrace(ctx, stopGrace)
	defer end()
	working, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	var keeper sync.WaitGroup
	keeper.Go(func() {
		stop(s.keep(leased))
		end()
	})
	stop(s.work(working, leased))
	end()
	keeper.Wait()
	if ctx.Err() != nil {
		_ = s.save(context.WithoutCancel(ctx), "") // if this fails, the lease runs out
	}
	return context.Cause(working)
}

// work begins nothing new once ctx has ended. A delivery may last while leased does.
func (s *Subscription) work(ctx, leased context.Context) error {
	for {
		wanted, last, err := s.scan(ctx)
		if err != nil {
			return err
		}
		for _, event := range wanted {
			if err := s.deliver(ctx, leased, event); err != nil {
				return err
			}
		}
		s.move(func(c *cursor) { c.Next = firstAfter(last) })
	}
}

var errFound = errors.New("found wanted events")

// scan waits for wanted events, and returns them with the last position searched.
// They are delivered afterwards, so that a slow consumer holds no read open.
func (s *Subscription) scan(ctx context.Context) (wanted []envelope.Envelope, last eventlog.Position, err error) {
	from := s.current().Next
	err = s.all.log.Follow(ctx, eventlog.Position(from.Position-1), func(commits []eventlog.Stored) error {
		for _, stored := range commits {
			picked, err := s.filter.pick(s.all.log.Key(), stored, from)
			if err != nil {
				return err
			}
			wanted, last = append(wanted, picked...), stored.Position
		}
		if len(wanted) > 0 {
			return errFound
		}
		s.move(func(c *cursor) { c.Next = firstAfter(last) })
		return pace.Rest(ctx, scanRest)
	})
	if errors.Is(err, errFound) {
		err = nil
	}
	return wanted, last, err
}

func (s *Subscription) current() cursor {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.place
}

func (s *Subscription) move(change func(*cursor)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.place)
	s.publishProgress(s.place)
}

func (s *Subscription) publishProgress(place cursor) {
	s.done.Set(eventlog.Position(max(place.Next.Position, 1) - 1))
}
