// Package feed is the projection that other services read: the public part of
// each event, as a CloudEvent on NATS. The stream's nth message is the log's
// nth event, published expecting n-1, so each is there once and in order
// however many nodes publish.
package feed

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/progress"
)

const (
	maxInFlight    = 1024
	publishTimeout = 5 * time.Second
)

// Feed publishes the log's events.
type Feed struct {
	bus *bus.Bus
	log *eventlog.Log

	// replacing keeps durables from being made while the stream is replaced.
	replacing sync.Mutex

	stream    jetstream.Stream
	tip       eventlog.Tip
	sequence  uint64 // of the last event at or before tip
	published uint64 // the stream's last sequence, when last heard of
	folded    progress.Mark[eventlog.Position]
}

// New returns the projection. It opens its stream when it is first resumed.
func New(b *bus.Bus, log *eventlog.Log) *Feed { return &Feed{bus: b, log: log} }

// Name names the projection.
func (*Feed) Name() string { return "feed" }

// Progress is the position of the last commit whose events are all published.
func (f *Feed) Progress() *progress.Mark[eventlog.Position] { return &f.folded }

// Fold publishes the events of the next commits.
func (f *Feed) Fold(ctx context.Context, commits []eventlog.Stored) error {
	var messages []*nats.Msg
	tip := f.tip
	for _, stored := range commits {
		commit, err := f.log.Extend(tip, stored)
		if err != nil {
			return err
		}
		if messages, err = appendMessages(messages, commit); err != nil {
			return err
		}
		tip = commit.Tip()
	}
	for len(messages) > 0 {
		count := min(len(messages), maxInFlight)
		if err := f.publish(ctx, messages[:count]); err != nil {
			return fmt.Errorf("publishing to the feed: %w", err)
		}
		messages = messages[count:]
	}
	f.tip = tip
	f.folded.Set(tip.Position)
	return nil
}

func appendMessages(messages []*nats.Msg, commit eventlog.Commit) ([]*nats.Msg, error) {
	envelopes, err := envelope.All(commit)
	if err != nil {
		return nil, err
	}
	for _, sealed := range envelopes {
		event, err := sealed.CloudEvent()
		if err != nil {
			return nil, err
		}
		body, err := json.Marshal(event)
		if err != nil {
			return nil, err
		}
		header := nats.Header{"Content-Type": {"application/cloudevents+json"}}
		messages = append(messages, &nats.Msg{Subject: event.Type.FeedSubject(), Header: header, Data: body})
	}
	return messages, nil
}

// publish sends the next messages together. Losing a race for a sequence is no
// failure: the winner published the same bytes.
func (f *Feed) publish(ctx context.Context, messages []*nats.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, publishTimeout)
	defer cancel()
	first, last := f.sequence+1, f.sequence+uint64(len(messages))
	for backoff := new(bus.Backoff); f.published < last; {
		if f.published+1 < first {
			return errors.New("the stream has lost messages")
		}
		lost, err := f.send(ctx, messages[f.published+1-first:])
		if err != nil {
			return err
		}
		if !lost {
			f.published = last
		} else if err := f.hearRival(ctx, backoff); err != nil {
			return err
		}
	}
	f.sequence = last
	return nil
}

// hearRival lets another node's messages land, and learns how far they reach.
func (f *Feed) hearRival(ctx context.Context, backoff *bus.Backoff) error {
	if err := backoff.Wait(ctx); err != nil {
		return err
	}
	stream, err := bus.FromLeader(ctx, f.bus.JetStream, events.FeedStream)
	if err == nil {
		f.published = stream.CachedInfo().State.LastSeq
	}
	return err
}

func (f *Feed) send(ctx context.Context, messages []*nats.Msg) (lostRace bool, err error) {
	acks := make([]jetstream.PubAckFuture, len(messages))
	for i, msg := range messages {
		expected := jetstream.WithExpectLastSequence(f.published + uint64(i))
		if acks[i], err = f.bus.JetStream.PublishMsgAsync(&nats.Msg{Subject: msg.Subject, Header: msg.Header, Data: msg.Data}, expected); err != nil {
			return false, err
		}
	}
	for _, ack := range acks {
		select {
		case <-ack.Ok():
		case err := <-ack.Err():
			if !bus.LostRace(err) {
				return false, err
			}
			lostRace = true
		case <-ctx.Done():
			return false, ctx.Err()
		}
	}
	return lostRace, nil
}
