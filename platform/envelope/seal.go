// Package envelope turns events into the records of a commit, and back. It is
// where private parts are encrypted, and where erasure takes effect.
package envelope

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// Keys finds a key, or returns [keyring.ErrErased].
type Keys interface {
	Get(ctx context.Context, id keyring.ID) (keyring.Key, error)
}

// Contents is what goes into one record.
type Contents struct {
	Event events.Event
	Actor events.Actor
	// Key seals the event's private part, if it has one.
	Key keyring.ID

	// Client is recorded only if there is a ClientKey to seal it.
	Client    events.Client
	ClientKey keyring.ID
}

// Slot is a record's place. Ciphertext is bound to it, and opens nowhere else.
type Slot struct {
	Commit eventlog.CommitID
	Index  int
}

type part byte

const (
	eventPart  part = 'e'
	clientPart part = 'c'
)

// binding is the commit's ID, the index in four big-endian bytes, and the part.
func (s Slot) binding(p part) []byte {
	return append(binary.BigEndian.AppendUint32(slices.Clone(s.Commit[:]), uint32(s.Index)), byte(p)) //nolint:gosec // a commit's size bounds the index
}

// Seal returns the record for contents, as JSON.
func Seal(ctx context.Context, keys Keys, slot Slot, contents Contents) ([]byte, error) {
	public, private, err := events.Marshal(contents.Event)
	if err != nil {
		return nil, err
	}
	record := eventlog.Record{Type: contents.Event.Type(), Actor: contents.Actor, Data: public}
	if private != nil {
		if record.Sealed, err = seal(ctx, keys, contents.Key, private, slot.binding(eventPart)); err != nil {
			return nil, fmt.Errorf("sealing %s: %w", record.Type, err)
		}
	}
	if contents.ClientKey != "" && contents.Client != (events.Client{}) {
		client, _ := json.Marshal(contents.Client) // two strings cannot fail
		if record.Client, err = seal(ctx, keys, contents.ClientKey, client, slot.binding(clientPart)); err != nil {
			return nil, fmt.Errorf("sealing the client of %s: %w", record.Type, err)
		}
	}
	return json.Marshal(record)
}

func seal(ctx context.Context, keys Keys, id keyring.ID, plaintext, binding []byte) (*eventlog.Box, error) {
	key, err := keys.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	return &eventlog.Box{Key: string(id), Ciphertext: key.Seal(plaintext, binding)}, nil
}
