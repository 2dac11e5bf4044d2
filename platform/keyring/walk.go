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

// next returns the first copy on a subject at or after a sequence.
func (s *Store) next(ctx context.Context, subject string, from uint64) (stored storedCopy, found bool, err error) {
	msg, err := bus.Patiently(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.stream.GetMsg(ctx, from, jetstream.WithGetMsgSubject(subject))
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
		stored, found, err := s.next(ctx, subjectPrefix+"*", next)
		if err != nil || !found {
			return err
		}
		if err := visit(stored); err != nil {
			return err
		}
		next = stored.sequence + 1
	}
}
