package envelope

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// Envelope is one record of a commit, with what is needed to open it.
type Envelope struct {
	ID     events.ID
	Header eventlog.Header
	Record eventlog.Record
	Effect events.Effect
}

// All returns the records of a commit. An event type that this build does not
// know is an [eventlog.NewerError].
func All(commit eventlog.Commit) ([]Envelope, error) {
	records, err := commit.Records()
	if err != nil {
		return nil, err
	}
	envelopes := make([]Envelope, len(records))
	for index, record := range records {
		definition, err := events.Lookup(record.Type)
		if err != nil {
			return nil, &eventlog.NewerError{Position: commit.Position, Finding: fmt.Sprintf("holds an event of type %q", record.Type)}
		}
		id := events.ID{Position: uint64(commit.Position), Index: index}
		envelopes[index] = Envelope{ID: id, Header: commit.Header, Record: record, Effect: definition.Effect}
	}
	return envelopes, nil
}

// Public returns the event without its sealed part. It needs no key.
func (e Envelope) Public() (events.Recorded, error) { return e.recorded(nil) }

// Open returns the whole event, or an erased one if its key is destroyed.
func (e Envelope) Open(ctx context.Context, keys Keys) (events.Recorded, error) {
	private, err := e.open(ctx, keys, e.Record.Sealed, eventPart)
	if err != nil {
		return events.Recorded{}, err
	}
	return e.recorded(private)
}

// Client returns where the request came from. It is empty if there was no
// request, or the actor has been deleted.
func (e Envelope) Client(ctx context.Context, keys Keys) (client events.Client, err error) {
	plaintext, err := e.open(ctx, keys, e.Record.Client, clientPart)
	if plaintext != nil {
		err = json.Unmarshal(plaintext, &client)
	}
	return client, err
}

// CloudEvent returns the event as the feed carries it.
func (e Envelope) CloudEvent() (events.CloudEvent, error) {
	public, err := e.Public()
	if err != nil {
		return events.CloudEvent{}, err
	}
	return events.CloudEvent{
		SpecVersion:     "1.0",
		ID:              e.ID,
		Source:          "urn:twofold:" + e.Header.Epoch.String(),
		Type:            e.Record.Type,
		Time:            e.Header.Time,
		Subject:         public.Event.Subject().String(),
		Actor:           e.Record.Actor,
		DataContentType: "application/json",
		Data:            e.Record.Data,
	}, nil
}

func (e Envelope) recorded(private []byte) (events.Recorded, error) {
	event, err := events.Unmarshal(e.Record.Type, e.Record.Data, private)
	if err != nil {
		return events.Recorded{}, e.damaged("does not have the fields of its type")
	}
	return events.Recorded{ID: e.ID, Time: e.Header.Time, Actor: e.Record.Actor, Event: event}, nil
}

func (e Envelope) open(ctx context.Context, keys Keys, box *eventlog.Box, p part) ([]byte, error) {
	if box == nil {
		return nil, nil
	}
	key, err := keys.Get(ctx, keyring.ID(box.Key))
	if errors.Is(err, keyring.ErrErased) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("opening event %s: %w", e.ID, err)
	}
	plaintext, err := key.Open(box.Ciphertext, Slot{e.Header.ID, e.ID.Index}.binding(p))
	if err != nil {
		return nil, e.damaged("does not open with its key")
	}
	return plaintext, nil
}

func (e Envelope) damaged(finding string) error {
	return &eventlog.DamageError{Position: eventlog.Position(e.ID.Position), Finding: fmt.Sprintf("holds an event, %s, that %s", e.ID, finding)}
}
