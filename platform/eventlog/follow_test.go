package eventlog_test

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
)

// slowLeader is a store whose followers hear of commits before its head shows them.
type slowLeader struct {
	eventlog.Backend
	head, reads atomic.Uint64
}

func (s *slowLeader) Head(context.Context) (eventlog.Position, error) {
	return eventlog.Position(s.head.Load()), nil
}

func (s *slowLeader) Read(ctx context.Context, first, last eventlog.Position, visit func(eventlog.Stored) error) error {
	s.reads.Add(1)
	return s.Backend.Read(ctx, first, last, visit)
}

func TestACommitFromAReplicaWaitsForTheHeadAndIsNotFetchedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		store := &slowLeader{Backend: memlog.New()}
		log, err := eventlog.Open(t.Context(), store, eventlog.Options{Key: key, Shared: true})
		must(t, err)
		var delivered atomic.Int64
		go log.Listen(t.Context()) //nolint:errcheck // it ends with the test
		go func() {
			_ = log.Follow(t.Context(), 0, func(commits []eventlog.Stored) error { // it ends with the test
				delivered.Add(int64(len(commits)))
				return nil
			})
		}()

		must(t, store.Append(t.Context(), chain(t, "s")[0]))
		if synctest.Wait(); delivered.Load() != 0 {
			t.Error("a commit was folded that another node could not have seen yet")
		}
		store.head.Store(1)
		log.Hears(t.Context(), 1, time.Minute)
		if synctest.Wait(); delivered.Load() != 1 || store.reads.Load() != 0 {
			t.Errorf("%d commits were delivered, with %d reads", delivered.Load(), store.reads.Load())
		}
	})
}
