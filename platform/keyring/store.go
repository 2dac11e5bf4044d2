package keyring

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
)

const (
	// Stream holds one wrapped key a message, on the subject of its ID. It is
	// a plain stream because KV buckets and per-subject limits leave removed
	// bytes on disk.
	Stream        = "TWOFOLD_KEYS"
	subjectPrefix = "twofold.keys."

	scanPatience = 5 * time.Second
)

// Store keeps wrapped keys. It cannot open them.
type Store struct {
	js     jetstream.JetStream
	stream jetstream.Stream
	// replicated means that a server may answer although it is behind.
	replicated bool
}

// OpenStore opens or creates the stream of keys.
func OpenStore(ctx context.Context, b *bus.Bus) (*Store, error) {
	stream, err := b.Stream(ctx, jetstream.StreamConfig{Name: Stream, Subjects: []string{subjectPrefix + "*"}, DenyPurge: true})
	return &Store{js: b.JetStream, stream: stream, replicated: err == nil && stream.CachedInfo().Config.Replicas > 1}, err
}

// HasRoot reports whether a master key has been used with this store.
func (s *Store) HasRoot(ctx context.Context) (bool, error) {
	_, err := s.get(ctx, rootID)
	if errors.Is(err, ErrErased) {
		return false, nil
	}
	return err == nil, err
}

// HasSubjects reports whether the store holds any key but the root.
func (s *Store) HasSubjects(ctx context.Context) (bool, error) {
	info, err := s.stream.Info(ctx)
	if err != nil {
		return false, fmt.Errorf("counting the keys: %w", err)
	}
	return info.State.NumSubjects > 1, nil
}

func (s *Store) get(ctx context.Context, id ID) (*jetstream.RawStreamMsg, error) {
	subject := subjectPrefix + string(id)
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		msg, err := s.stream.GetLastMsgForSubject(ctx, subject)
		if errors.Is(err, jetstream.ErrMsgNotFound) && s.replicated {
			return nil, cmp.Or(s.confirmAbsent(ctx, subject), err)
		}
		return msg, err
	})
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, ErrErased
	}
	if err != nil {
		return nil, fmt.Errorf("reading a key: %w", err)
	}
	return msg, nil
}

// confirmAbsent keeps a leader that has been replaced, and so lacks the newest
// keys, from making a living subject look erased.
func (s *Store) confirmAbsent(ctx context.Context, subject string) error {
	held, err := bus.Holds(ctx, s.js, Stream, subject)
	if held {
		return bus.ErrNoLeader
	}
	return err
}

func (s *Store) put(ctx context.Context, id ID, wrapped []byte, options ...jetstream.PublishOpt) error {
	if _, err := s.js.PublishMsg(ctx, &nats.Msg{Subject: subjectPrefix + string(id), Data: wrapped}, options...); err != nil {
		return fmt.Errorf("storing a key: %w", err)
	}
	return nil
}

// replace stores a key unless its last copy is no longer at a sequence.
func (s *Store) replace(ctx context.Context, id ID, sequence uint64, wrapped []byte) (stored bool, err error) {
	for {
		err := s.put(ctx, id, wrapped, jetstream.WithExpectLastSequencePerSubject(sequence))
		if !bus.LostRace(err) {
			return err == nil, err
		}
		// A cluster also refuses while a rival's write is still undecided.
		last, err := s.get(ctx, id)
		if errors.Is(err, ErrErased) {
			last, err = new(jetstream.RawStreamMsg), nil
		}
		if err != nil || last.Sequence != sequence {
			return false, err
		}
	}
}

// destroy overwrites every stored copy of a key.
func (s *Store) destroy(ctx context.Context, id ID) error {
	for {
		msg, err := s.get(ctx, id)
		if errors.Is(err, ErrErased) {
			return nil
		} else if err != nil {
			return err
		}
		if err := s.erase(ctx, msg.Sequence); err != nil {
			return err
		}
	}
}

// erase overwrites one copy. A failure may only mean that another node was quicker.
func (s *Store) erase(ctx context.Context, sequence uint64) error {
	failure := s.stream.SecureDeleteMsg(ctx, sequence)
	if failure == nil {
		return nil
	}
	if _, err := s.stream.GetMsg(ctx, sequence); errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil
	}
	return fmt.Errorf("destroying a key: %w", failure)
}

// walk visits every stored copy, those added meanwhile included. Unlike scan it
// asks the leader for each, and so misses none.
func (s *Store) walk(ctx context.Context, visit func(*jetstream.RawStreamMsg) error) error {
	for next := uint64(1); ; {
		msg, err := s.stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(subjectPrefix+"*"))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading a key: %w", err)
		}
		if err := visit(msg); err != nil {
			return err
		}
		next = msg.Sequence + 1
	}
}

func idOf(subject string) ID { return ID(strings.TrimPrefix(subject, subjectPrefix)) }

// scan visits the stored keys, oldest first.
func (s *Store) scan(ctx context.Context, visit func(id ID, wrapped []byte)) error {
	consumer, err := s.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		AckPolicy: jetstream.AckNonePolicy, MemoryStorage: true, Replicas: 1, InactiveThreshold: time.Minute,
	})
	if err != nil {
		return err
	}
	defer func() { _ = s.stream.DeleteConsumer(ctx, consumer.CachedInfo().Name) }() // it would expire anyway
	messages, err := consumer.Messages(jetstream.PullMaxMessages(4096))
	if err != nil {
		return err
	}
	defer messages.Stop()
	for left := consumer.CachedInfo().NumPending; left > 0; {
		msg, err := messages.Next(jetstream.NextMaxWait(scanPatience))
		if err != nil {
			return err
		}
		visit(idOf(msg.Subject()), msg.Data())
		metadata, err := msg.Metadata()
		if err != nil {
			return err
		}
		left = metadata.NumPending
	}
	return nil
}
