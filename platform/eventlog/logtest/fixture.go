package logtest

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
)

// End is a position beyond every head.
const End = eventlog.Position(math.MaxUint64)

// patience turns a test that would hang into one that fails.
const patience = time.Minute

// NewDraft returns a draft that is like no other. Every third position is a
// state commit.
func NewDraft(position eventlog.Position) eventlog.Draft {
	draft := eventlog.Draft{Position: position, State: position%3 == 0}
	_, _ = rand.Read(draft.ID[:])
	draft.Bytes = fmt.Appendf(nil, "commit %d, ID %x", position, draft.ID)
	return draft
}

// Fill appends new drafts at the positions from first to last.
func Fill(t *testing.T, log eventlog.Backend, first, last eventlog.Position) []eventlog.Draft {
	t.Helper()
	var drafts []eventlog.Draft
	for position := first; position <= last; position++ {
		drafts = append(drafts, NewDraft(position))
	}
	mustAppend(t, log, drafts...)
	return drafts
}

// ExpectRead fails the test unless Read visits exactly the wanted drafts.
func ExpectRead(t *testing.T, log eventlog.Backend, first, last eventlog.Position, want []eventlog.Draft) {
	t.Helper()
	var got collector
	if err := log.Read(bounded(t), first, last, got.visit); err != nil {
		t.Fatalf("Read(%d, %d): %v", first, last, err)
	}
	expectSame(t, fmt.Sprintf("Read(%d, %d)", first, last), got, want)
}

// ExpectState fails the test unless ReadState visits exactly the state commits
// among the drafts.
func ExpectState(t *testing.T, log eventlog.Backend, last eventlog.Position, among []eventlog.Draft) {
	t.Helper()
	var want []eventlog.Draft
	for _, draft := range among {
		if draft.State {
			want = append(want, draft)
		}
	}
	var got collector
	if err := log.ReadState(bounded(t), last, got.visit); err != nil {
		t.Fatalf("ReadState(%d): %v", last, err)
	}
	expectSame(t, fmt.Sprintf("ReadState(%d)", last), got, want)
}

// Follower is a call of Follow that runs beside a test.
type Follower struct {
	commits chan eventlog.Stored
	ended   chan struct{}
	cancel  context.CancelFunc
	err     error
}

// Follow follows the log until Stop is called or the test ends.
func Follow(t *testing.T, log eventlog.Backend, first eventlog.Position) *Follower {
	ctx, cancel := context.WithCancel(bounded(t))
	f := &Follower{commits: make(chan eventlog.Stored), ended: make(chan struct{}), cancel: cancel}
	go func() {
		defer close(f.ended)
		f.err = log.Follow(ctx, first, func(commit eventlog.Stored) error {
			select {
			case f.commits <- commit:
				return nil
			case <-ctx.Done():
				return fmt.Errorf("commit %d was not expected", commit.Position)
			}
		})
	}()
	t.Cleanup(func() { cancel(); <-f.ended })
	return f
}

// Expect waits for the follower's next commits, which must be these.
func (f *Follower) Expect(t *testing.T, want []eventlog.Draft) {
	t.Helper()
	var got collector
	for range want {
		select {
		case commit := <-f.commits:
			got = append(got, commit)
		case <-f.ended:
			t.Fatalf("Follow ended after %d of %d commits: %v", len(got), len(want), f.err)
		}
	}
	expectSame(t, "Follow", got, want)
}

// Stop cancels the follower, which must end with its context's error.
func (f *Follower) Stop(t *testing.T) {
	t.Helper()
	f.cancel()
	<-f.ended
	if !errors.Is(f.err, context.Canceled) {
		t.Fatalf("a cancelled Follow returned %v", f.err)
	}
}

// collector keeps the bytes it is given, so a store that reuses them fails.
type collector []eventlog.Stored

func (c *collector) visit(commit eventlog.Stored) error {
	*c = append(*c, commit)
	return nil
}

func expectSame(t *testing.T, call string, got []eventlog.Stored, want []eventlog.Draft) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s visited %d commits, want %d", call, len(got), len(want))
	}
	for i, draft := range want {
		if got[i].Position != draft.Position || !bytes.Equal(got[i].Bytes, draft.Bytes) {
			t.Fatalf("%s visited %d %.60q, want %d %.60q", call, got[i].Position, got[i].Bytes, draft.Position, draft.Bytes)
		}
	}
}

func expectHead(t *testing.T, log eventlog.Backend, want eventlog.Position) {
	t.Helper()
	if head, err := log.Head(bounded(t)); err != nil || head != want {
		t.Fatalf("Head = %d, %v; want %d", head, err, want)
	}
}

func mustAppend(t *testing.T, log eventlog.Backend, drafts ...eventlog.Draft) {
	t.Helper()
	ctx := bounded(t)
	for _, draft := range drafts {
		if err := log.Append(ctx, draft); err != nil {
			t.Fatalf("Append at %d: %v", draft.Position, err)
		}
	}
}

func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return ctx
}
