package envelope_test

import (
	"cmp"
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

type keys map[keyring.ID]keyring.Key

func (k keys) Get(_ context.Context, id keyring.ID) (keyring.Key, error) {
	key, exists := k[id]
	if !exists {
		return key, keyring.ErrErased
	}
	return key, nil
}

var (
	updated = events.ProfileUpdated{User: 2, Sealed: events.Seal(events.Profile{Name: "Bonifacius", Email: "bo@example.org"})}
	client  = events.Client{Address: "192.0.2.7", UserAgent: "Browser"}
)

// sealed is Ada changing Bo, at index 0 of a commit.
func sealed(t *testing.T) (envelope.Envelope, keys) {
	t.Helper()
	ring := keys{"ada": keyring.NewKey(), "bo": keyring.NewKey()}
	e := envelope.Envelope{Header: eventlog.Tip{}.Next(time.Now())}
	record, err := envelope.Seal(t.Context(), ring, envelope.Slot{Commit: e.Header.ID}, envelope.Contents{
		Event: updated, Actor: "user/1", Key: "bo", Client: client, ClientKey: "ada",
	})
	if err = cmp.Or(err, json.Unmarshal(record, &e.Record)); err != nil {
		t.Fatal(err)
	}
	return e, ring
}

func TestEachPartIsErasedWithItsOwnKey(t *testing.T) {
	erased := events.ProfileUpdated{User: 2, Sealed: events.Sealed[events.Profile]{Erased: true}}
	for destroyed, want := range map[keyring.ID]struct {
		event  events.Event
		client events.Client
	}{"": {updated, client}, "bo": {erased, client}, "ada": {updated, events.Client{}}} {
		e, ring := sealed(t)
		delete(ring, destroyed)
		opened, openErr := e.Open(t.Context(), ring)
		from, clientErr := e.Client(t.Context(), ring)
		if err := cmp.Or(openErr, clientErr); err != nil || opened.Event != want.event || from != want.client {
			t.Errorf("without the key %q: %+v from %+v (%v)", destroyed, opened.Event, from, err)
		}
	}
}

func TestCiphertextOpensOnlyInItsOwnPlace(t *testing.T) {
	for name, move := range map[string]func(*envelope.Envelope){
		"another commit": func(e *envelope.Envelope) { e.Header.ID = eventlog.NewCommitID() },
		"another index":  func(e *envelope.Envelope) { e.ID.Index++ },
		"the other part": func(e *envelope.Envelope) { e.Record.Sealed = e.Record.Client },
	} {
		e, ring := sealed(t)
		move(&e)
		if _, err := e.Open(t.Context(), ring); !eventlog.Unreadable(err) {
			t.Errorf("in %s it gives %v", name, err)
		}
	}
}
