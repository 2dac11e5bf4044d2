package feed

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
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

// Rebuild replaces the stream with an empty one.
func (f *Feed) Rebuild(ctx context.Context) error {
	err := f.bus.JetStream.DeleteStream(ctx, events.FeedStream)
	if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
		return err
	}
	return f.locate(ctx)
}

func (f *Feed) locate(ctx context.Context) (err error) {
	config := jetstream.StreamConfig{Name: events.FeedStream, Subjects: []string{events.FeedSubjects}, DenyDelete: true}
	if f.bus.Replicas == 1 {
		config.PersistMode = jetstream.AsyncPersistMode // the log can replace what a crash loses
	}
	if f.stream, err = f.bus.Stream(ctx, config); err != nil {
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
	head, err := f.log.AskHead(ctx)
	if err != nil {
		return err
	}
	var event events.CloudEvent
	if json.Unmarshal(last.Data, &event) != nil || event.ID.Position == 0 || event.ID.Position > uint64(head) {
		return errAstray
	}
	commit, err := f.log.Commit(ctx, eventlog.Position(event.ID.Position))
	if err != nil {
		return err
	}
	messages, err := appendMessages(nil, commit)
	if err != nil {
		return err
	}
	index := uint64(event.ID.Index) //nolint:gosec // an ID's index is never negative
	if index >= uint64(len(messages)) || index >= f.published || !bytes.Equal(messages[index].Data, last.Data) {
		return errAstray
	}
	f.sequence = f.published - index - 1
	f.tip, err = f.log.TipAt(ctx, commit.Position-1)
	return err
}
