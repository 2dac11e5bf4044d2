package logtest

import (
	"crypto/rand"
	"errors"
	"slices"
	"sync"
	"testing"

	"github.com/twofold/twofold/platform/eventlog"
)

func emptyLog(t *testing.T, log eventlog.Backend) {
	if log.Name() == "" {
		t.Error("the store has no name")
	}
	expectHead(t, log, 0)
	ExpectRead(t, log, 1, 1, nil)
	ExpectRead(t, log, 1, End, nil)
	ExpectState(t, log, 0, nil)
	ExpectState(t, log, End, nil)
}

func appendNeedsNextPosition(t *testing.T, log eventlog.Backend) {
	var drafts []eventlog.Draft
	for next := eventlog.Position(1); next <= 4; next++ {
		for _, position := range []eventlog.Position{0, 1, 2, 3, 4, 5, 1000} {
			if position == next {
				continue
			}
			if err := log.Append(bounded(t), NewDraft(position)); !errors.Is(err, eventlog.ErrConflict) {
				t.Fatalf("Append at %d to a log of %d returned %v", position, next-1, err)
			}
		}
		expectHead(t, log, next-1)
		drafts = append(drafts, Fill(t, log, next, next)...)
	}
	ExpectRead(t, log, 1, End, drafts)
}

func resentDraft(t *testing.T, log eventlog.Backend) {
	var drafts []eventlog.Draft
	for next := eventlog.Position(1); next <= 3; next++ {
		drafts = append(drafts, Fill(t, log, next, next)...)
		for _, draft := range drafts {
			if err := log.Append(bounded(t), draft); err != nil && !errors.Is(err, eventlog.ErrConflict) {
				t.Fatalf("sending commit %d again returned %v", draft.Position, err)
			}
		}
		expectHead(t, log, next)
	}
	ExpectRead(t, log, 1, End, drafts)
}

func draftRacingItself(t *testing.T, log eventlog.Backend) {
	drafts := append(Fill(t, log, 1, 1), NewDraft(2))
	if len(race(t, log, slices.Repeat(drafts[1:], 8))) == 0 {
		t.Fatal("no sender was told that the draft is stored")
	}
	ExpectRead(t, log, 1, End, drafts)
}

func racingAppenders(t *testing.T, log eventlog.Backend) {
	var stored []eventlog.Draft
	for position := eventlog.Position(1); position <= 20; position++ {
		rivals := make([]eventlog.Draft, 8)
		for i := range rivals {
			rivals[i] = NewDraft(position)
			rivals[i].State = i%2 == 0
		}
		winners := race(t, log, rivals)
		if len(winners) != 1 {
			t.Fatalf("position %d had %d winners", position, len(winners))
		}
		stored = append(stored, winners[0])
	}
	ExpectRead(t, log, 1, End, stored)
	ExpectState(t, log, End, stored)
}

// race appends the drafts at once and returns those that were answered nil.
func race(t *testing.T, log eventlog.Backend, drafts []eventlog.Draft) []eventlog.Draft {
	ctx := bounded(t)
	outcomes := make([]error, len(drafts))
	var appenders sync.WaitGroup
	for i, draft := range drafts {
		appenders.Go(func() { outcomes[i] = log.Append(ctx, draft) })
	}
	appenders.Wait()
	var winners []eventlog.Draft
	for i, err := range outcomes {
		if err == nil {
			winners = append(winners, drafts[i])
		} else if !errors.Is(err, eventlog.ErrConflict) {
			t.Fatalf("a racing Append returned %v", err)
		}
	}
	return winners
}

func exactBytes(t *testing.T, log eventlog.Backend) {
	everyByte := make([]byte, 256)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	var drafts []eventlog.Draft
	for _, body := range [][]byte{everyByte, {0}, {0}, []byte(" {\"a\": 1}\r\n\r\n"), []byte("NATS/1.0 404\r\n\r\n")} {
		draft := NewDraft(eventlog.Position(len(drafts)) + 1)
		draft.Bytes = body
		drafts = append(drafts, draft)
	}
	mustAppend(t, log, drafts...)
	ExpectRead(t, log, 1, End, drafts)
	Follow(t, log, 1).Expect(t, drafts)
}

func largestCommits(t *testing.T, log eventlog.Backend) {
	var drafts []eventlog.Draft
	for position := eventlog.Position(1); position <= 24; position++ {
		draft := NewDraft(position)
		if position%4 == 0 {
			draft.Bytes = make([]byte, eventlog.MaxCommitSize)
			_, _ = rand.Read(draft.Bytes)
		}
		drafts = append(drafts, draft)
	}
	mustAppend(t, log, drafts...)
	ExpectRead(t, log, 4, 4, drafts[3:4])
	ExpectRead(t, log, 1, End, drafts)
	ExpectState(t, log, End, drafts)
	Follow(t, log, 1).Expect(t, drafts)
}
