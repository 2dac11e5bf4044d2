package harness

import (
	"errors"
	"log/slog"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/datadir"
)

// Store is the JetStream folder of a stopped instance, opened as someone with
// the disk but no master key could open it.
type Store struct {
	t  testing.TB
	js jetstream.JetStream
}

// WithStore opens the store for as long as use runs.
func (i *Instance) WithStore(use func(Store)) {
	i.T.Helper()
	b, err := embedded.Server{Dir: datadir.Dir(i.Data).NATS(), Log: slog.New(slog.DiscardHandler)}.Start()
	if err != nil {
		i.T.Fatal(err)
	}
	defer b.Close()
	use(Store{i.T, b.JetStream})
}

func (s Store) stream(name string) jetstream.Stream {
	s.t.Helper()
	stream, err := s.js.Stream(s.t.Context(), name)
	if err != nil {
		s.t.Fatal(err)
	}
	return stream
}

// Messages returns all that a stream holds.
func (s Store) Messages(name string) (messages []*jetstream.RawStreamMsg) {
	s.t.Helper()
	stream := s.stream(name)
	for sequence := range stream.CachedInfo().State.LastSeq {
		message, err := stream.GetMsg(s.t.Context(), sequence+1)
		if err == nil {
			messages = append(messages, message)
		} else if !errors.Is(err, jetstream.ErrMsgNotFound) {
			s.t.Fatal(err)
		}
	}
	return messages
}

// Replace makes a stream anew with these messages.
func (s Store) Replace(name string, messages []*jetstream.RawStreamMsg) {
	s.t.Helper()
	ctx, config := s.t.Context(), s.stream(name).CachedInfo().Config
	err := s.js.DeleteStream(ctx, name)
	if err == nil {
		_, err = s.js.CreateStream(ctx, config)
	}
	for _, message := range messages {
		if err == nil {
			_, err = s.js.Publish(ctx, message.Subject, message.Data)
		}
	}
	if err != nil {
		s.t.Fatal(err)
	}
}
