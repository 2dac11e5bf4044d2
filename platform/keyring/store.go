package keyring

import (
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
}

// OpenStore opens or creates the stream of keys.
func OpenStore(ctx context.Context, b *bus.Bus) (*Store, error) {
	stream, err := b.Stream(ctx, jetstream.StreamConfig{Name: Stream, Subjects: []string{subjectPrefix + "*"}, DenyPurge: true})
	return &Store{js: b.JetStream, stream: stream}, err
}

// HasRoot reports whether a master key has been used with this store.
func (s *Store) HasRoot(ctx context.Context) (bool, error) {
	_, err := s.get(ctx, rootID)
	if errors.Is(err, ErrErased) {
		return false, nil
	}
	return err == nil, err
}

func (s *Store) get(ctx context.Context, id ID) (*jetstream.RawStreamMsg, error) {
	msg, err := s.stream.GetLastMsgForSubject(ctx, subjectPrefix+string(id))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, ErrErased
	}
	if err != nil {
		return nil, fmt.Errorf("reading a key: %w", err)
	}
	return msg, nil
}

func (s *Store) put(ctx context.Context, id ID, wrapped []byte, options ...jetstream.PublishOpt) error {
	if _, err := s.js.PublishMsg(ctx, &nats.Msg{Subject: subjectPrefix + string(id), Data: wrapped}, options...); err != nil {
		return fmt.Errorf("storing a key: %w", err)
	}
	return nil
}

// destroy overwrites every stored copy of a key.
func (s *Store) destroy(ctx context.Context, id ID) error {
	var failed uint64
	for {
		msg, err := s.get(ctx, id)
		if errors.Is(err, ErrErased) {
			return nil
		} else if err != nil {
			return err
		}
		// A failure may only mean that another node was quicker, so look again.
		if err := s.stream.SecureDeleteMsg(ctx, msg.Sequence); err != nil {
			if failed == msg.Sequence {
				return fmt.Errorf("destroying a key: %w", err)
			}
			failed = msg.Sequence
		}
	}
}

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
		visit(ID(strings.TrimPrefix(msg.Subject(), subjectPrefix)), msg.Data())
		metadata, err := msg.Metadata()
		if err != nil {
			return err
		}
		left = metadata.NumPending
	}
	return nil
}
