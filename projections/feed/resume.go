package feed

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/eventlog"
)

// errAstray means that the stream is not a beginning of this log's feed.
var errAstray = errors.New("the feed does not match the log")

// Resume finds its place from the stream's last message. A stream with gaps,
// or from another history, is made anew.
func (f *Feed) Resume(ctx context.Context) (eventlog.Position, error) {
	err := f.locate(ctx)
	if errors.Is(err, errAstray) {
		err = f.Rebuild(ctx)
	}
	return f.tip.Position, err
}

// Rebuild replaces the stream with an empty one. Its durable consumers, whoever
// made them, are made again at their places.
func (f *Feed) Rebuild(ctx context.Context) error {
	if err := f.discard(ctx); err != nil {
		return err
	}
	return f.locate(ctx)
}

func (f *Feed) discard(ctx context.Context) error {
	return f.withStream(ctx, func(stream jetstream.Stream) error {
		if err := f.savePlaces(ctx, stream); err != nil {
			return fmt.Errorf("saving the places of the feed's consumers: %w", err)
		}
		if err := f.bus.JetStream.DeleteStream(ctx, events.FeedStream); !errors.Is(err, jetstream.ErrStreamNotFound) {
			return err
		}
		return nil
	})
}

// withStream opens or creates the stream, and puts back the durables of the one
// that it replaces.
func (f *Feed) withStream(ctx context.Context, use func(jetstream.Stream) error) error {
	f.replacing.Lock()
	defer f.replacing.Unlock()
	config := jetstream.StreamConfig{Name: events.FeedStream, Subjects: []string{events.FeedSubjects}, DenyDelete: true, Duplicates: bus.NoMessageIDs}
	if f.bus.Replicas == 1 {
		config.PersistMode = jetstream.AsyncPersistMode // the log can replace what a crash loses
	}
	stream, err := f.bus.Stream(ctx, config)
	if err != nil {
		return err
	}
	if err := f.restorePlaces(ctx, stream); err != nil {
		return fmt.Errorf("putting back the feed's consumers: %w", err)
	}
	return use(stream)
}

func (f *Feed) locate(ctx context.Context) error {
	if err := f.withStream(ctx, func(stream jetstream.Stream) error { f.stream = stream; return nil }); err != nil {
		return err
	}
	state := f.stream.CachedInfo().State
	if state.Msgs != state.LastSeq {
		return errAstray
	}
	f.tip, f.sequence, f.published = eventlog.Tip{}, 0, state.LastSeq
	if f.published > 0 {
		if err := f.standAtLastMessage(ctx); err != nil {
			return err
		}
	}
	f.folded.Set(f.tip.Position)
	return nil
}

// standAtLastMessage goes back to the start of the last message's commit, since
// not all of that commit need have been published.
func (f *Feed) standAtLastMessage(ctx context.Context) error {
	last, err := f.stream.GetMsg(ctx, f.published)
	if err != nil {
		return err
	}
	position, index, err := f.findInLog(ctx, last)
	if err != nil {
		return err
	}
	f.sequence = f.published - index - 1
	f.tip, err = f.log.TipAt(ctx, position-1)
	return err
}

// findInLog returns where the log holds a message's event, or errAstray.
func (f *Feed) findInLog(ctx context.Context, msg *jetstream.RawStreamMsg) (position eventlog.Position, index uint64, err error) {
	head, err := f.log.AskHead(ctx)
	if err != nil {
		return 0, 0, err
	}
	var event events.CloudEvent
	if json.Unmarshal(msg.Data, &event) != nil || event.ID.Position == 0 || event.ID.Position > uint64(head) {
		return 0, 0, errAstray
	}
	commit, err := f.log.Commit(ctx, eventlog.Position(event.ID.Position))
	if err != nil {
		return 0, 0, err
	}
	messages, err := appendMessages(nil, commit)
	if err != nil {
		return 0, 0, err
	}
	index = uint64(event.ID.Index) //nolint:gosec // an ID's index is never negative
	if index >= uint64(len(messages)) || index >= msg.Sequence || !bytes.Equal(messages[index].Data, msg.Data) {
		return 0, 0, errAstray
	}
	return commit.Position, index, nil
}
