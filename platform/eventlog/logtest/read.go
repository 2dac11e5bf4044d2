package logtest

import (
	"context"
	"errors"
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
)

func ranges(t *testing.T, log eventlog.Backend) {
	drafts := Fill(t, log, 1, 60)
	for _, r := range []struct {
		first, last eventlog.Position
		want        []eventlog.Draft
	}{
		{1, 1, drafts[:1]},
		{0, 2, drafts[:2]},
		{7, 9, drafts[6:9]},
		{5, 50, drafts[4:50]},
		{1, 60, drafts},
		{0, End, drafts},
		{60, 60, drafts[59:]},
		{58, 63, drafts[57:]},
		{20, 1000, drafts[19:]},
		{61, 61, nil},
		{61, End, nil},
		{End, End, nil},
		{9, 8, nil},
		{0, 0, nil},
	} {
		ExpectRead(t, log, r.first, r.last, r.want)
	}
}

func stateFilter(t *testing.T, log eventlog.Backend) {
	drafts := Fill(t, log, 1, 62)
	for _, last := range []eventlog.Position{0, 2, 3, 4, 45, 46, 60, 62, 63, End} {
		ExpectState(t, log, last, drafts[:min(last, 62)])
	}
}

func noStateCommits(t *testing.T, log eventlog.Backend) {
	for position := eventlog.Position(1); position <= 40; position++ {
		draft := NewDraft(position)
		draft.State = false
		mustAppend(t, log, draft)
	}
	ExpectState(t, log, 5, nil)
	ExpectState(t, log, End, nil)
}

func readWhileGrowing(t *testing.T, log eventlog.Backend) {
	drafts := Fill(t, log, 1, 40)
	var got collector
	err := log.Read(bounded(t), 1, 45, func(commit eventlog.Stored) error {
		next := eventlog.Position(len(drafts)) + 1
		drafts = append(drafts, Fill(t, log, next, next)...)
		return got.visit(commit)
	})
	if err != nil || len(got) < 40 || len(got) > 45 {
		t.Fatalf("Read visited %d commits and returned %v", len(got), err)
	}
	expectSame(t, "Read", got, drafts[:len(got)])
}

type reader func(context.Context, func(eventlog.Stored) error) error

// readers returns each way to read a log of 60 commits. All visit at least five.
func readers(log eventlog.Backend) map[string]reader {
	return map[string]reader{
		"a short Read": func(ctx context.Context, visit func(eventlog.Stored) error) error {
			return log.Read(ctx, 1, 5, visit)
		},
		"a long Read": func(ctx context.Context, visit func(eventlog.Stored) error) error {
			return log.Read(ctx, 1, End, visit)
		},
		"ReadState": func(ctx context.Context, visit func(eventlog.Stored) error) error {
			return log.ReadState(ctx, End, visit)
		},
		"Follow": func(ctx context.Context, visit func(eventlog.Stored) error) error {
			return log.Follow(ctx, 1, visit)
		},
	}
}

func visitErrors(t *testing.T, log eventlog.Backend) {
	Fill(t, log, 1, 60)
	// A store must not take the visitor's time-out for its own, and try again.
	for _, refusal := range []error{errors.New("enough"), context.DeadlineExceeded} {
		for name, read := range readers(log) {
			for _, stopAt := range []int{1, 5} {
				visits := 0
				err := read(bounded(t), func(eventlog.Stored) error {
					if visits++; visits == stopAt {
						return refusal
					}
					return nil
				})
				if !errors.Is(err, refusal) || visits != stopAt {
					t.Errorf("%s, refused at visit %d, made %d and returned %v", name, stopAt, visits, err)
				}
			}
		}
	}
}

func cancelledReads(t *testing.T, log eventlog.Backend) {
	Fill(t, log, 1, 60)
	for name, read := range readers(log) {
		ctx, cancel := context.WithCancel(bounded(t))
		visits := 0
		err := read(ctx, func(eventlog.Stored) error {
			if visits++; visits == 3 {
				cancel()
			}
			return nil
		})
		cancel()
		if !errors.Is(err, context.Canceled) || visits != 3 {
			t.Errorf("%s, cancelled at visit 3, made %d and returned %v", name, visits, err)
		}
	}
}

func cancelledCalls(t *testing.T, log eventlog.Backend) {
	Fill(t, log, 1, 60)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, read := range readers(log) {
		var got collector
		if err := read(ctx, got.visit); !errors.Is(err, context.Canceled) || len(got) > 0 {
			t.Errorf("%s visited %d commits and returned %v", name, len(got), err)
		}
	}
	if _, err := log.Head(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Head returned %v", err)
	}
	if err := log.Append(ctx, NewDraft(61)); !errors.Is(err, context.Canceled) {
		t.Errorf("Append returned %v", err)
	}
}
