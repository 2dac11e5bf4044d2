// Package natslog keeps the log in a NATS JetStream stream. Each commit is one
// message, whose body is the commit's bytes and whose sequence is its position.
package natslog

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/eventlog"
)

// The stream, and the subjects that let start-up read state commits alone.
const (
	Stream          = "TWOFOLD_LOG"
	StateSubject    = "twofold.log.state"
	ActivitySubject = "twofold.log.activity"

	everySubject = "twofold.log.*"
)

// requestTimeout bounds the wait for an answer that a lost connection or a
// change of leader may have swallowed, however long the caller would wait.
const requestTimeout = 5 * time.Second

// The server's error codes for a refused append.
const (
	codeAccountLimit jetstream.ErrorCode = 10002
	codeServerLimit  jetstream.ErrorCode = 10023
	codeStorageLimit jetstream.ErrorCode = 10047
	codeStoreFailed  jetstream.ErrorCode = 10077
)

// Log is an eventlog.Backend on JetStream. It does not own its connection.
type Log struct {
	js     jetstream.JetStream
	stream jetstream.Stream

	clustered bool
	// reached is the furthest that any leader has said the log goes.
	reached atomic.Uint64
}

// Name implements eventlog.Backend.
func (*Log) Name() string { return "nats" }

// Append implements eventlog.Backend in one request. A draft sent again gets
// ErrConflict: the expected sequence already keeps it from being stored twice,
// so the server is spared a table of message IDs.
//
// A cluster also answers ErrConflict while a rival's commit is still being
// replicated, so Head may not show that commit yet.
//
// ErrStoreFull reports a limit of the server, account or stream. If the disk
// itself fills first, NATS does not answer at all, and the append times out.
func (l *Log) Append(ctx context.Context, draft eventlog.Draft) error {
	subject := ActivitySubject
	if draft.State {
		subject = StateSubject
	}
	ack, err := l.js.Publish(ctx, subject, draft.Bytes, jetstream.WithExpectLastSequence(uint64(draft.Position-1)))
	if err != nil {
		return appendError(err)
	}
	if ack.Stream != Stream || ack.Sequence != uint64(draft.Position) {
		return fmt.Errorf("NATS stored commit %d as message %d of %s", draft.Position, ack.Sequence, ack.Stream)
	}
	l.reach(ack.Sequence)
	return nil
}

func appendError(err error) error {
	if bus.LostRace(err) {
		return eventlog.ErrConflict
	}
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && outOfSpace(refusal) {
		return fmt.Errorf("%w: %s", eventlog.ErrStoreFull, refusal.Description)
	}
	return fmt.Errorf("append to NATS: %w", err)
}

func outOfSpace(refusal *jetstream.APIError) bool {
	if refusal.ErrorCode != codeStoreFailed {
		return refusal.ErrorCode == codeAccountLimit || refusal.ErrorCode == codeServerLimit ||
			refusal.ErrorCode == codeStorageLimit
	}
	// The stream's own limits share their code with other refusals.
	return strings.Contains(refusal.Description, "maximum bytes") || strings.Contains(refusal.Description, "maximum messages")
}

// Head implements eventlog.Backend. It counts commits that the store has lost.
func (l *Log) Head(ctx context.Context) (eventlog.Position, error) {
	head, err := bus.Patiently(ctx, l.askHead)
	if err != nil {
		return 0, fmt.Errorf("read the log's head from NATS: %w", err)
	}
	return eventlog.Position(head), nil
}

// askHead passes over a leader that has been replaced. For a moment it answers
// beside its successor, and may be the quicker of the two.
func (l *Log) askHead(ctx context.Context) (uint64, error) {
	reached := l.reached.Load()
	stream, err := bus.FromLeader(ctx, l.js, Stream)
	if err != nil {
		return 0, err
	}
	head := stream.CachedInfo().State.LastSeq
	if l.clustered && head < reached {
		return 0, fmt.Errorf("%w that holds commit %d", bus.ErrNoLeader, reached)
	}
	l.reach(head)
	return head, nil
}

func (l *Log) reach(sequence uint64) {
	for {
		if reached := l.reached.Load(); sequence <= reached || l.reached.CompareAndSwap(reached, sequence) {
			return
		}
	}
}
