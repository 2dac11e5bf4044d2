package natslog

import (
	"context"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/eventlog"
)

// loadTimeout allows for a server that syncs each commit of a batch by itself.
const loadTimeout = 2 * time.Minute

// AppendAll is Append for consecutive drafts, each sent without waiting for the
// one before. After an error, some of the first may be stored.
func (l *Log) AppendAll(ctx context.Context, drafts []eventlog.Draft) (err error) {
	ctx, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	acks := make([]jetstream.PubAckFuture, len(drafts))
	for i, draft := range drafts {
		subject := ActivitySubject
		if draft.State {
			subject = StateSubject
		}
		if acks[i], err = l.js.PublishAsync(subject, draft.Bytes, jetstream.WithExpectLastSequence(uint64(draft.Position-1))); err != nil {
			return appendError(err)
		}
	}
	for _, ack := range acks {
		select {
		case <-ack.Ok():
		case err := <-ack.Err():
			return appendError(err)
		case <-ctx.Done():
			return appendError(ctx.Err())
		}
	}
	return nil
}
