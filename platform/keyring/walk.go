package keyring

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
)

// storedCopy is one message of the stream.
type storedCopy struct {
	name     bundleName
	sequence uint64
	wrapped  []byte
}

// next returns the first copy of any bundle at or after a sequence.
func (s *Store) next(ctx context.Context, from uint64) (stored storedCopy, found bool, err error) {
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.stream.GetMsg(ctx, from, jetstream.WithGetMsgSubject(everyBundle))
	})
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return storedCopy{}, false, nil
	} else if err != nil {
		return storedCopy{}, false, fmt.Errorf("reading a key: %w", err)
	}
	return storedCopy{nameOf(msg.Subject), msg.Sequence, msg.Data}, true, nil
}

// walk visits every stored copy, those added meanwhile included.
func (s *Store) walk(ctx context.Context, visit func(storedCopy) error) error {
	for next := uint64(1); ; {
		stored, found, err := s.next(ctx, next)
		if err != nil || !found {
			return err
		}
		if err := visit(stored); err != nil {
			return err
		}
		next = stored.sequence + 1
	}
}

// firstCopy finds a bundle's first copy from a sequence on, which is not past its
// last. That one is never erased, so a server that finds none is behind.
func (s *Store) firstCopy(ctx context.Context, name bundleName, from uint64) (sequence uint64, err error) {
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		msg, err := s.stream.GetMsg(ctx, from, jetstream.WithGetMsgSubject(name.subject()))
		if errors.Is(err, jetstream.ErrMsgNotFound) && s.replicated {
			err = bus.ErrNoLeader
		}
		return msg, err
	})
	if err != nil {
		return 0, fmt.Errorf("reading a key: %w", err)
	}
	return msg.Sequence, nil
}

// names lists the bundles, as a server knows them that has reached a sequence.
func (s *Store) names(ctx context.Context, reached uint64) (map[bundleName]bool, error) {
	info, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		info, err := s.stream.Info(ctx, jetstream.WithSubjectFilter(everyBundle))
		if err == nil && info.State.LastSeq < reached {
			err = bus.ErrNoLeader
		}
		return info, err
	})
	if err != nil {
		return nil, fmt.Errorf("listing the keys: %w", err)
	}
	names := make(map[bundleName]bool, len(info.State.Subjects))
	for subject := range info.State.Subjects {
		names[nameOf(subject)] = true
	}
	return names, nil
}
