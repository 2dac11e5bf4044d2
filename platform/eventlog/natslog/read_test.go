package natslog_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/logtest"
)

func TestLostCommitsArePassedOver(t *testing.T) {
	for name, lost := range map[string]func(eventlog.Position) bool{
		"the first":         func(p eventlog.Position) bool { return p <= 3 },
		"some between":      func(p eventlog.Position) bool { return p == 6 || p == 30 || p == 31 },
		"the last":          func(p eventlog.Position) bool { return p >= 57 },
		"all but the first": func(p eventlog.Position) bool { return p > 1 },
		"all":               func(eventlog.Position) bool { return true },
	} {
		t.Run(name, func(t *testing.T) {
			b := startBroker(t, 0)
			stream := b.premake(t, func(*jetstream.StreamConfig) {})
			log := b.open(t)
			var kept []eventlog.Draft
			for _, draft := range logtest.Fill(t, log, 1, 60) {
				if lost(draft.Position) {
					must(t, stream.DeleteMsg(t.Context(), uint64(draft.Position)))
				} else {
					kept = append(kept, draft)
				}
			}
			for _, last := range []eventlog.Position{6, 30, 60, logtest.End} {
				want := slices.DeleteFunc(slices.Clone(kept), func(d eventlog.Draft) bool { return d.Position > last })
				logtest.ExpectRead(t, log, 1, last, want)
				logtest.ExpectState(t, log, last, want)
			}
			if head, err := log.Head(t.Context()); head != 60 {
				t.Errorf("Head = %d, %v; want 60", head, err)
			}
			logtest.Follow(t, log, 1).Expect(t, append(kept, logtest.Fill(t, log, 61, 61)...))
		})
	}
}

func TestOnlyLongReadsUseAConsumerAndNoneIsLeft(t *testing.T) {
	b := startBroker(t, 0)
	log := b.open(t)
	logtest.Fill(t, log, 1, 60)
	consumers := func() int { return b.stream(t).CachedInfo().State.Consumers }

	for first, want := range map[eventlog.Position]int{55: 0, 1: 1} {
		most := 0
		must(t, log.Read(t.Context(), first, logtest.End, func(eventlog.Stored) error {
			most = max(most, consumers())
			return nil
		}))
		if most != want {
			t.Errorf("a read from %d used %d consumers, want %d", first, most, want)
		}
	}
	follower := logtest.Follow(t, log, 61)
	follower.Expect(t, logtest.Fill(t, log, 61, 61))
	follower.Stop(t)
	if left := consumers(); left != 0 {
		t.Errorf("%d consumers are left", left)
	}
}

func TestFollowOutlastsARestart(t *testing.T) {
	b := startBroker(t, 0)
	log := b.open(t)
	follower := logtest.Follow(t, log, 1)
	drafts := logtest.Fill(t, log, 1, 50)
	follower.Expect(t, drafts[:5])
	b.restart(t)
	follower.Expect(t, append(drafts[5:], logtest.Fill(t, log, 51, 55)...))
}

func TestFollowOutlastsItsConsumer(t *testing.T) {
	b := startBroker(t, 0)
	log := b.open(t)
	follower := logtest.Follow(t, log, 1)
	follower.Expect(t, logtest.Fill(t, log, 1, 2))
	must(t, b.stream(t).DeleteConsumer(t.Context(), <-b.stream(t).ConsumerNames(t.Context()).Name()))
	follower.Expect(t, logtest.Fill(t, log, 3, 4))
}

func TestFollowEndsWithItsConnection(t *testing.T) {
	b := startBroker(t, 0)
	log := b.open(t)
	logtest.Fill(t, log, 1, 1)
	err := log.Follow(t.Context(), 1, func(eventlog.Stored) error {
		b.js.Conn().Close()
		return nil
	})
	if !errors.Is(err, nats.ErrConnectionClosed) {
		t.Errorf("Follow returned %v", err)
	}
}
