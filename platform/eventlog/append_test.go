package eventlog_test

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
)

var errTimeout = errors.New("timed out")

// flaky replaces a store's first appends.
type flaky struct {
	eventlog.Backend
	first []func(context.Context, eventlog.Draft)
}

func (f *flaky) Append(ctx context.Context, draft eventlog.Draft) error {
	if len(f.first) == 0 {
		return f.Backend.Append(ctx, draft)
	}
	f.first[0](ctx, draft)
	f.first = f.first[1:]
	return errTimeout
}

func TestAnAppendThatTimesOutIsSettled(t *testing.T) {
	ours, rival := chain(t, "s")[0], chain(t, "s")[0]
	for _, test := range []struct {
		name   string
		stored *eventlog.Draft
		want   error
	}{
		{"the request was lost", nil, nil},
		{"the answer was lost", &ours, nil},
		{"a rival won meanwhile", &rival, eventlog.ErrConflict},
	} {
		t.Run(test.name, func(t *testing.T) {
			store := memlog.New()
			log := open(t, &flaky{store, []func(context.Context, eventlog.Draft){func(ctx context.Context, _ eventlog.Draft) {
				if test.stored != nil {
					must(t, store.Append(ctx, *test.stored))
				}
			}}})
			if err := log.Append(t.Context(), ours); !errors.Is(err, test.want) {
				t.Errorf("got %v, want %v", err, test.want)
			}
			if head, _ := store.Head(t.Context()); head != 1 {
				t.Errorf("the store holds %d commits", head)
			}
		})
	}
}

func TestALogThatCannotSayLeavesTheOutcomeUnknown(t *testing.T) {
	ctx, giveUp := context.WithCancel(t.Context())
	lost := func(context.Context, eventlog.Draft) {}
	log := open(t, &flaky{memlog.New(), []func(context.Context, eventlog.Draft){lost, func(context.Context, eventlog.Draft) { giveUp() }}})
	if err := log.Append(ctx, chain(t, "s")[0]); !errors.Is(err, eventlog.ErrOutcomeUnknown) || log.Known() != 0 {
		t.Errorf("got %v, at position %d", err, log.Known())
	}
}

// slowHead reads the head, and answers only when told to.
type slowHead struct {
	eventlog.Backend
	release chan struct{}
	asked   atomic.Int32
}

func (s *slowHead) Head(ctx context.Context) (eventlog.Position, error) {
	head, err := s.Backend.Head(ctx)
	if s.asked.Add(1) > 1 { // the first is Open's
		<-s.release
	}
	return head, err
}

func TestQueriesShareAHeadCheckButNeverAnOldOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		store := &slowHead{Backend: memlog.New(), release: make(chan struct{})}
		log, err := eventlog.Open(t.Context(), store, eventlog.Options{Key: key, Shared: true})
		must(t, err)
		go func() { _, _ = log.Head(t.Context()) }()
		synctest.Wait()
		must(t, store.Append(t.Context(), chain(t, "s")[0]))

		var queries sync.WaitGroup
		for range 10 {
			queries.Go(func() {
				if head, err := log.Head(t.Context()); head != 1 {
					t.Errorf("a query begun after the append saw the head %d (%v)", head, err)
				}
			})
		}
		synctest.Wait()
		close(store.release)
		queries.Wait()
		if asked := store.asked.Load(); asked != 3 {
			t.Errorf("the store was asked %d times, want once at opening and twice since", asked)
		}
	})
}
