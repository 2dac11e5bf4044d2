package writer_test

import (
	"errors"
	"runtime"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

var (
	visit  = writer.Record{events.UserVisited{User: 1}}
	toggle = writer.Record{events.SharingToggled{Enabled: true}}

	errTaken = errors.New("there is a user already")

	registerFirst = command(func(m state.Moment) ([]events.Event, error) {
		if m.Users.Count() > 0 {
			return nil, errTaken
		}
		return []events.Event{decidetest.Registered(m.Users.NextID(), "Ada")}, nil
	})
)

// whileBusy queues commands, in order, while the writer is held in an append.
func whileBusy(t *testing.T, s site, n node, commands []writer.Command, meanwhile func()) {
	var running errgroup.Group
	s.log.beforeNextAppend(func() error {
		for i, command := range commands {
			running.Go(func() error { return n.Run(t.Context(), state.System, command) })
			for n.Queued() <= i {
				runtime.Gosched()
			}
		}
		meanwhile()
		return nil
	})
	must(t, n.Run(t.Context(), state.System, visit))
	must(t, running.Wait())
}

func TestActivitySharesACommitAndEachChangeHasItsOwn(t *testing.T) {
	s := newSite(t)
	whileBusy(t, s, s.node(t), []writer.Command{visit, visit, toggle, toggle, visit}, func() {})
	want := []string{`["user.visited"]`, `["user.visited","user.visited"]`, `["sharing.toggled"]`, `["sharing.toggled"]`, `["user.visited"]`}
	if got := s.commits(t); !slices.Equal(got, want) {
		t.Errorf("the commits are %v", got)
	}
}

func TestAFullQueueRefusesAtOnce(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	whileBusy(t, s, n, slices.Repeat([]writer.Command{visit}, writer.QueueLength), func() {
		if err := n.Run(t.Context(), state.System, visit); !errors.Is(err, writer.ErrOverloaded) {
			t.Errorf("one too many gets %v", err)
		}
	})
}

func TestACommitStaysWithinItsSize(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	large := slices.Repeat(visit, 9000)
	whileBusy(t, s, n, []writer.Command{large, large}, func() {})
	if got := len(s.commits(t)); got != 3 {
		t.Errorf("two large commands and a small one made %d commits", got)
	}
	if err := n.Run(t.Context(), state.System, slices.Repeat(large, 2)); !errors.Is(err, writer.ErrTooLarge) {
		t.Errorf("a command that fits no commit gets %v", err)
	}
}

func TestACommandThatLosesARaceIsDecidedAgain(t *testing.T) {
	s := newSite(t)
	first, second := s.node(t), s.node(t)
	s.log.beforeNextAppend(func() error { return second.Run(t.Context(), state.System, registerFirst) })
	if err := first.Run(t.Context(), state.System, registerFirst); !errors.Is(err, errTaken) {
		t.Errorf("the loser gets %v", err)
	}
	must(t, first.keys.DestroyRetired(t.Context()))
	// Each node stored a bundle, and the loser stored its own again without the key.
	if commits, writes := len(s.commits(t)), s.keyWrites(t); commits != 1 || writes != 3 {
		t.Errorf("there were %d commits and %d writes of keys", commits, writes)
	}
}

func TestRefusalsOnAFullDiskStoreNoKeys(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	must(t, n.Run(t.Context(), state.System, registerFirst))
	s.log.full.Store(true)
	for range 2 * keyring.BundleSize {
		if err := n.Run(t.Context(), state.System, writer.Record{decidetest.Registered(2, "Bo")}); !errors.Is(err, writer.ErrDiskFull) {
			t.Fatalf("a creation gets %v", err)
		}
	}
	if writes := s.keyWrites(t); writes != 1 {
		t.Errorf("keys were written %d times, want only the first bundle", writes)
	}
}

func TestAStaleNodeNeitherRefusesNorAnswersFromItsOldState(t *testing.T) {
	s := newSite(t)
	first, second, third := s.node(t), s.node(t), s.node(t)
	must(t, first.Run(t.Context(), state.System, registerFirst))
	userExists := func(m state.Moment) error {
		_, err := m.User(1)
		return err
	}
	must(t, second.Run(t.Context(), state.System, command(func(m state.Moment) ([]events.Event, error) { return nil, userExists(m) })))
	must(t, third.state.Check(t.Context(), state.System, userExists))
}

type reveal struct{}

func (reveal) Decide(state.Moment) (string, []events.Event, error) { return "a secret", visit, nil }

func TestNoAnswerLeavesUnrecorded(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	s.log.beforeNextAppend(func() error { return eventlog.ErrStoreFull })
	if answer, err := writer.Answer(t.Context(), n.Writer, state.System, reveal{}); answer != "" || !errors.Is(err, writer.ErrDiskFull) {
		t.Errorf("got %q (%v)", answer, err)
	}
	if answer, err := writer.Answer(t.Context(), n.Writer, state.System, reveal{}); answer != "a secret" {
		t.Errorf("afterwards got %q (%v)", answer, err)
	}
}

func TestAPanicFailsOnlyItsOwnCommand(t *testing.T) {
	n := newSite(t).node(t)
	if err := n.Run(t.Context(), state.System, command(func(state.Moment) ([]events.Event, error) { panic("a bug") })); err == nil {
		t.Error("a command that panicked succeeded")
	}
	must(t, n.Run(t.Context(), state.System, toggle))
}

func TestARivalsUndecidedCommitCausesNoBusyLoop(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	attempts, decided := 0, time.Now().Add(300*time.Millisecond)
	var refuse func() error
	refuse = func() error {
		if attempts++; time.Now().After(decided) {
			return nil
		}
		s.log.beforeNextAppend(refuse)
		return eventlog.ErrConflict
	}
	s.log.beforeNextAppend(refuse)
	must(t, n.Run(t.Context(), state.System, toggle))
	if attempts > 12 {
		t.Errorf("it tried %d times in 300 ms", attempts)
	}
}

func TestACommandThatADeposedLeaderRefusesIsNotDoneTwice(t *testing.T) {
	s := newSite(t)
	n := s.node(t)
	s.log.refuseNextStored.Store(true)
	must(t, n.Run(t.Context(), state.System, visit))
	if commits := s.commits(t); len(commits) != 1 {
		t.Errorf("the commits are %v", commits)
	}
}
