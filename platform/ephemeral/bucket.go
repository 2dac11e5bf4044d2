// Package ephemeral keeps what should not be in the log for ever: sign-ins,
// challenges and lockouts. All nodes share it. Keys are stored as HMACs and
// values sealed, so the store neither shows nor can forge them.
package ephemeral

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jonboulle/clockwork"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/refusal"
)

const requestTimeout = 3 * time.Second

var (
	// ErrChanged means that someone else wrote an entry since it was read.
	ErrChanged = errors.New("the entry has changed")

	// ErrUnreachable wraps every failure of the store.
	ErrUnreachable = refusal.New(refusal.Unavailable, "The store of sign-ins cannot be reached. Try again shortly.")
)

// Store opens buckets.
type Store struct {
	bus   *bus.Bus
	keys  *keyring.Keyring
	clock clockwork.Clock
}

// NewStore returns a store on the bus.
func NewStore(b *bus.Bus, keys *keyring.Keyring, clock clockwork.Clock) *Store {
	return &Store{bus: b, keys: keys, clock: clock}
}

// Bucket holds values of one type, each for a lifetime from its last write.
//
// It is a stream with one message a subject, as a NATS KV bucket is, but read
// from the leader: a KV read may come from a replica that has not heard of a
// sign-out yet.
type Bucket[T any] struct {
	js       jetstream.JetStream
	stream   jetstream.Stream
	clock    clockwork.Clock
	prefix   string
	lifetime time.Duration

	naming, sealing keyring.Key
}

// Entry is a value as it was read.
type Entry[T any] struct {
	Value T
	Found bool

	subject  string
	revision uint64
}

type stored[T any] struct {
	Value   *T        `json:"value"` // nil once deleted
	Expires time.Time `json:"expires"`
}

// Open opens or creates the bucket with a lower-case name. A lifetime of zero
// keeps values until they are deleted.
func Open[T any](ctx context.Context, s *Store, name string, lifetime time.Duration) (*Bucket[T], error) {
	prefix := "twofold." + name + "."
	stream, err := s.bus.Stream(ctx, jetstream.StreamConfig{
		Name: "TWOFOLD_" + strings.ToUpper(name), Subjects: []string{prefix + "*"}, MaxMsgsPerSubject: 1, MaxAge: lifetime,
	})
	if err != nil {
		return nil, err
	}
	return &Bucket[T]{
		js: s.bus.JetStream, stream: stream, clock: s.clock, prefix: prefix, lifetime: lifetime,
		naming: s.keys.Derive(name + " names"), sealing: s.keys.Derive(name + " values"),
	}, nil
}

func (b *Bucket[T]) subject(key string) string {
	mac := hmac.New(sha256.New, b.naming[:])
	mac.Write([]byte(key))
	return b.prefix + hex.EncodeToString(mac.Sum(nil))
}

// Get reads an entry. One that is absent, expired or forged is not Found.
func (b *Bucket[T]) Get(ctx context.Context, key string) (Entry[T], error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	entry := Entry[T]{subject: b.subject(key)}
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return b.stream.GetLastMsgForSubject(ctx, entry.subject)
	})
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return entry, nil
	} else if err != nil {
		return entry, ErrUnreachable.Because(err)
	}
	entry.revision = msg.Sequence
	var s stored[T]
	if plaintext, err := b.sealing.Open(msg.Data, []byte(entry.subject)); err == nil && json.Unmarshal(plaintext, &s) == nil {
		if entry.Found = s.Value != nil && (b.lifetime == 0 || b.clock.Now().Before(s.Expires)); entry.Found {
			entry.Value = *s.Value
		}
	}
	return entry, nil
}

// Put writes a value, whatever was there.
func (b *Bucket[T]) Put(ctx context.Context, key string, value T) error {
	return b.write(ctx, b.subject(key), &value)
}

// Replace writes a value in place of the entry read, or returns [ErrChanged].
func (b *Bucket[T]) Replace(ctx context.Context, read Entry[T], value T) error {
	return b.write(ctx, read.subject, &value, jetstream.WithExpectLastSequencePerSubject(read.revision))
}

// Update applies change to an entry, again and again until no one interferes.
func (b *Bucket[T]) Update(ctx context.Context, key string, change func(Entry[T]) (T, error)) error {
	for backoff := new(bus.Backoff); ; {
		entry, err := b.Get(ctx, key)
		if err != nil {
			return err
		}
		value, err := change(entry)
		if err != nil {
			return err
		}
		if err := b.Replace(ctx, entry, value); !errors.Is(err, ErrChanged) {
			return err
		}
		if err := backoff.Wait(ctx); err != nil {
			return ErrUnreachable.Because(err)
		}
	}
}

// Take reads and deletes an entry. Of concurrent callers, one finds it.
func (b *Bucket[T]) Take(ctx context.Context, key string) (Entry[T], error) {
	for backoff := new(bus.Backoff); ; {
		entry, err := b.Get(ctx, key)
		if err != nil || !entry.Found {
			return entry, err
		}
		err = b.write(ctx, entry.subject, nil, jetstream.WithExpectLastSequencePerSubject(entry.revision))
		if err == nil {
			return entry, nil
		} else if !errors.Is(err, ErrChanged) {
			return Entry[T]{}, err
		}
		if err := backoff.Wait(ctx); err != nil {
			return Entry[T]{}, ErrUnreachable.Because(err)
		}
	}
}

func (b *Bucket[T]) write(ctx context.Context, subject string, value *T, options ...jetstream.PublishOpt) error {
	plaintext, err := json.Marshal(stored[T]{Value: value, Expires: b.clock.Now().Add(b.lifetime)})
	if err != nil {
		return fmt.Errorf("encoding an entry: %w", err)
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	_, err = b.js.Publish(ctx, subject, b.sealing.Seal(plaintext, []byte(subject)), options...)
	switch {
	case bus.LostRace(err):
		return ErrChanged
	case err != nil:
		return ErrUnreachable.Because(err)
	}
	return nil
}
