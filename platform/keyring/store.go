package keyring

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
)

const (
	// Stream holds one wrapped bundle a message, on the subject of its name.
	// It is a plain stream because KV buckets and per-subject limits leave
	// removed bytes on disk.
	Stream        = "TWOFOLD_KEYS"
	subjectPrefix = "twofold.keys."
	everyBundle   = subjectPrefix + "*"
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
	stream, err := b.Stream(ctx, jetstream.StreamConfig{Name: Stream, Subjects: []string{everyBundle}, DenyPurge: true})
	return &Store{js: b.JetStream, stream: stream, replicated: err == nil && stream.CachedInfo().Config.Replicas > 1}, err
}

// HasRoot reports whether a master key has been used with this store.
func (s *Store) HasRoot(ctx context.Context) (bool, error) {
	_, err := s.get(ctx, rootBundle)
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

func (s *Store) get(ctx context.Context, name bundleName) (*jetstream.RawStreamMsg, error) {
	subject := name.subject()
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

// put stores a bundle whose last copy is at a sequence, or 0 if it has none.
func (s *Store) put(ctx context.Context, name bundleName, sequence uint64, wrapped []byte) error {
	return s.publish(ctx, name, wrapped, jetstream.WithExpectLastSequencePerSubject(sequence))
}

// add stores a new bundle if the root's last copy is at a sequence.
func (s *Store) add(ctx context.Context, name bundleName, root uint64, wrapped []byte) error {
	return s.publish(ctx, name, wrapped, jetstream.WithExpectLastSequenceForSubject(root, rootBundle.subject()))
}

func (s *Store) publish(ctx context.Context, name bundleName, wrapped []byte, expect jetstream.PublishOpt) error {
	if _, err := s.js.Publish(ctx, name.subject(), wrapped, expect); err != nil {
		return fmt.Errorf("storing keys: %w", err)
	}
	return nil
}

// replace returns once a bundle has a copy after a sequence: this or a rival's.
func (s *Store) replace(ctx context.Context, name bundleName, sequence uint64, wrapped []byte) error {
	for backoff := new(bus.Backoff); ; {
		err := s.put(ctx, name, sequence, wrapped)
		if !bus.LostRace(err) {
			return err
		}
		// A cluster also refuses while a rival's write is still undecided.
		last, err := s.get(ctx, name)
		if errors.Is(err, ErrErased) {
			last, err = new(jetstream.RawStreamMsg), nil
		}
		if err != nil || last.Sequence != sequence {
			return err
		}
		if err := backoff.Wait(ctx); err != nil {
			return err
		}
	}
}

// eraseBefore overwrites every copy of a bundle that is earlier than a sequence.
func (s *Store) eraseBefore(ctx context.Context, name bundleName, sequence uint64) error {
	for next := uint64(1); ; {
		first, err := s.firstCopy(ctx, name, next)
		if err != nil || first >= sequence {
			return err
		}
		if failure := s.erase(ctx, first); failure != nil {
			// It may only mean that another node was quicker.
			if still, err := s.firstCopy(ctx, name, first); err != nil || still == first {
				return failure
			}
		}
		next = first + 1
	}
}

// erase overwrites one copy.
func (s *Store) erase(ctx context.Context, sequence uint64) error {
	if err := s.stream.SecureDeleteMsg(ctx, sequence); err != nil {
		return fmt.Errorf("destroying a key: %w", err)
	}
	return nil
}

func (name bundleName) subject() string { return subjectPrefix + string(name) }

func nameOf(subject string) bundleName { return bundleName(strings.TrimPrefix(subject, subjectPrefix)) }
