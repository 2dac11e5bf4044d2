package audit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

const (
	// Heartbeat is the longest that a stream stays silent.
	Heartbeat = 15 * time.Second

	maxStreamsEach = 32
	streamPage     = 256
)

// ErrTooManyStreams refuses a caller who has many streams open already.
var ErrTooManyStreams = refusal.Newf(refusal.TooMany, "You have %d streams open, which is the limit. Close one first.", maxStreamsEach)

// Stream sends the events that a filter admits, oldest first and then as they
// happen, until ctx ends, send fails or the caller loses the role. An empty
// batch opens the stream, and is its heartbeat. Each stream reads the index at
// its own pace, so a slow one holds nothing up and nothing is queued for it.
func (s *Service) Stream(ctx context.Context, caller state.Caller, filter history.Filter, send func([]envelope.Envelope) error) error {
	if err := s.admitStream(ctx, caller, filter); err != nil {
		return err
	}
	if !s.streams.open(caller.Actor) {
		return ErrTooManyStreams
	}
	defer s.streams.close(caller.Actor)
	heartbeat := s.clock.NewTicker(Heartbeat)
	defer heartbeat.Stop()
	filter.Limit = streamPage
	var sent eventlog.Position
	for beat := true; ; beat = s.await(ctx, sent+1, heartbeat) {
		// The role is checked after the position is read, so that no event which
		// follows a demotion is sent.
		indexed := s.history.Progress().Get()
		if _, err := s.readmit(ctx, caller); err != nil || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), err)
		}
		if beat {
			if err := send(nil); err != nil {
				return err
			}
		}
		found, err := s.history.Events(ctx, indexed, filter)
		if err == nil && len(found) > 0 {
			filter.After, err = found[len(found)-1].ID, send(found)
		}
		if err != nil {
			return err
		}
		if end := (events.ID{Position: uint64(indexed), Index: math.MaxUint16}); len(found) < streamPage && indexed > sent {
			sent, filter.After = indexed, slices.MaxFunc([]events.ID{filter.After, end}, events.ID.Compare)
		}
	}
}

func (s *Service) admitStream(ctx context.Context, caller state.Caller, filter history.Filter) error {
	head, err := s.admit(ctx, caller)
	switch {
	case err != nil:
		return err
	case filter.Descending:
		return refusal.Field("order", "A stream is always oldest first.")
	case filter.After.Position > uint64(head.Position):
		return refusal.Field("after", fmt.Sprintf("The cursor is past the end of the log, which is at position %d. It may be from before a restore.", head.Position))
	}
	return nil
}

// await returns once the index holds a position, or reports a heartbeat due.
func (s *Service) await(ctx context.Context, position eventlog.Position, heartbeat clockwork.Ticker) (beat bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_ = s.history.Progress().Await(ctx, position) // fails only when ctx ends
		cancel()
	}()
	select {
	case <-heartbeat.Chan():
		return true
	case <-ctx.Done():
		return false
	}
}

// streams counts each caller's open streams.
type streams struct {
	mu     sync.Mutex
	counts map[events.Actor]int
}

func (s *streams) open(actor events.Actor) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.counts[actor] >= maxStreamsEach {
		return false
	}
	if s.counts == nil {
		s.counts = map[events.Actor]int{}
	}
	s.counts[actor]++
	return true
}

func (s *streams) close(actor events.Actor) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.counts[actor]--
}
