package feed

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Deleting a stream deletes its durables, so their places wait out a rebuild,
// and a crash during one, in a stream of their own.
const (
	placesStream  = "TWOFOLD_PLACES"
	placesSubject = "twofold.places"

	// savingPause keeps a consumer from reading on after its place is noted.
	savingPause = 30 * time.Second
)

// places are the durables of a stream, each set to start where it stood.
type places struct {
	StreamCreated time.Time                  `json:"stream_created"`
	Durables      []jetstream.ConsumerConfig `json:"durables"`
}

func (f *Feed) savePlaces(ctx context.Context, stream jetstream.Stream) error {
	durables, err := listDurables(ctx, stream)
	if err != nil || len(durables) == 0 {
		return err
	}
	saved := places{StreamCreated: stream.CachedInfo().Created}
	for _, durable := range durables {
		config, err := f.placeOf(ctx, stream, durable.Config)
		if err != nil {
			return err
		}
		saved.Durables = append(saved.Durables, config)
	}
	body, err := json.Marshal(saved)
	if err != nil {
		return err
	}
	if _, err := f.bus.Stream(ctx, jetstream.StreamConfig{Name: placesStream, Subjects: []string{placesSubject}, MaxMsgs: 1}); err != nil {
		return err
	}
	_, err = f.bus.JetStream.Publish(ctx, placesSubject, body)
	return err
}

// placeOf returns the configuration that makes a durable anew where it stands.
func (f *Feed) placeOf(ctx context.Context, stream jetstream.Stream, config jetstream.ConsumerConfig) (jetstream.ConsumerConfig, error) {
	if _, err := stream.PauseConsumer(ctx, config.Durable, time.Now().Add(savingPause)); err != nil {
		return config, err
	}
	info, err := describe(ctx, stream, config)
	if err != nil {
		return config, err
	}
	read := info.AckFloor.Stream
	if info.NumAckPending == 0 {
		read = info.Delivered.Stream
	}
	// A durable that has acknowledged nothing yet still stands at its start.
	read, err = f.sharedWithLog(ctx, stream, max(read+1, config.OptStartSeq)-1)
	config.DeliverPolicy, config.OptStartSeq, config.OptStartTime = jetstream.DeliverByStartSequencePolicy, read+1, nil
	return config, err
}

func describe(ctx context.Context, stream jetstream.Stream, config jetstream.ConsumerConfig) (*jetstream.ConsumerInfo, error) {
	if config.DeliverSubject != "" {
		pushing, err := stream.PushConsumer(ctx, config.Durable)
		if err != nil {
			return nil, err
		}
		return pushing.CachedInfo(), nil
	}
	pulling, err := stream.Consumer(ctx, config.Durable)
	if err != nil {
		return nil, err
	}
	return pulling.CachedInfo(), nil
}

// sharedWithLog returns how many of the stream's first messages, up to a count,
// the log still holds. A consumer that read on into a history since lost must
// go back to where the two parted.
func (f *Feed) sharedWithLog(ctx context.Context, stream jetstream.Stream, count uint64) (shared uint64, err error) {
	for probe := count; shared < count; probe = shared + (count-shared+1)/2 {
		msg, err := stream.GetMsg(ctx, probe)
		if err == nil {
			_, _, err = f.findInLog(ctx, msg)
		}
		switch {
		case err == nil, errors.Is(err, jetstream.ErrMsgNotFound):
			shared = probe
		case errors.Is(err, errAstray):
			count = probe - 1
		default:
			return 0, err
		}
	}
	return shared, nil
}

func (f *Feed) restorePlaces(ctx context.Context, stream jetstream.Stream) error {
	waiting, err := f.bus.JetStream.Stream(ctx, placesStream)
	var msg *jetstream.RawStreamMsg
	if err == nil {
		msg, err = waiting.GetLastMsgForSubject(ctx, placesSubject)
	}
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	var saved places
	if err := json.Unmarshal(msg.Data, &saved); err != nil {
		return err
	}
	if saved.StreamCreated.Equal(stream.CachedInfo().Created) {
		return nil // it has not been replaced yet
	}
	for _, config := range saved.Durables {
		if err := createDurable(ctx, stream, config); err != nil {
			return err
		}
	}
	return waiting.Purge(ctx, jetstream.WithPurgeSequence(msg.Sequence+1))
}
