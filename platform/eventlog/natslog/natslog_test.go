package natslog_test

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/logtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

func TestConformance(t *testing.T) {
	logtest.Run(t, func(t *testing.T) eventlog.Backend { return startBroker(t, 0).open(t) })
}

func TestCommitsCannotBeDeleted(t *testing.T) {
	b := startBroker(t, 0)
	drafts := logtest.Fill(t, b.open(t), 1, 3)
	if b.stream(t).DeleteMsg(t.Context(), 2) == nil || b.stream(t).Purge(t.Context()) == nil {
		t.Error("the stream let commits be removed")
	}
	logtest.ExpectRead(t, b.open(t), 1, 3, drafts)
}

func TestOpenLeavesAnExistingStreamAlone(t *testing.T) {
	b := startBroker(t, 0)
	drafts := logtest.Fill(t, b.open(t), 1, 3)
	before := b.stream(t).CachedInfo().Config
	b.restart(t)

	log, err := natslog.Open(t.Context(), b.js, 3)
	must(t, err)
	logtest.ExpectRead(t, log, 1, logtest.End, drafts)
	if after := b.stream(t).CachedInfo().Config; !reflect.DeepEqual(before, after) {
		t.Errorf("the stream changed from %+v to %+v", before, after)
	}
}

func TestOpenRefusesAnUnfitStream(t *testing.T) {
	for name, change := range map[string]func(*jetstream.StreamConfig){
		"other subjects":    func(c *jetstream.StreamConfig) { c.Subjects = []string{"other"} },
		"in memory":         func(c *jetstream.StreamConfig) { c.Storage = jetstream.MemoryStorage },
		"lazy writes":       func(c *jetstream.StreamConfig) { c.PersistMode = jetstream.AsyncPersistMode },
		"a work queue":      func(c *jetstream.StreamConfig) { c.Retention = jetstream.WorkQueuePolicy },
		"a maximum age":     func(c *jetstream.StreamConfig) { c.MaxAge = time.Hour },
		"a subject limit":   func(c *jetstream.StreamConfig) { c.MaxMsgsPerSubject = 10 },
		"dropping old ones": func(c *jetstream.StreamConfig) { c.MaxMsgs = 10 },
		"direct gets":       func(c *jetstream.StreamConfig) { c.AllowDirect = true },
	} {
		t.Run(name, func(t *testing.T) {
			b := startBroker(t, 0)
			b.premake(t, change)
			if _, err := natslog.Open(t.Context(), b.js, 1); !errors.Is(err, natslog.ErrUnfitStream) {
				t.Errorf("Open returned %v", err)
			}
		})
	}
}

func TestAFullStoreSaysSoAndLosesNothing(t *testing.T) {
	t.Run("the server's limit", func(t *testing.T) { fillUp(t, startBroker(t, 4096).open(t)) })
	t.Run("the stream's limit", func(t *testing.T) {
		b := startBroker(t, 0)
		b.premake(t, func(c *jetstream.StreamConfig) { c.MaxBytes, c.Discard = 4096, jetstream.DiscardNew })
		fillUp(t, b.open(t))
	})
}

func fillUp(t *testing.T, log *natslog.Log) {
	var stored []eventlog.Draft
	for position := eventlog.Position(1); position < 100; position++ {
		draft := logtest.NewDraft(position)
		err := log.Append(t.Context(), draft)
		if errors.Is(err, eventlog.ErrStoreFull) {
			logtest.ExpectRead(t, log, 1, logtest.End, stored)
			return
		}
		must(t, err)
		stored = append(stored, draft)
	}
	t.Fatal("the store never filled up")
}
