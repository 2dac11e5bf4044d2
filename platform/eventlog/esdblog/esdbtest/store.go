package esdbtest

import (
	"maps"
	"strconv"
	"sync"
	"time"

	"github.com/EventStore/EventStore-Client-Go/v4/protos/streams"
	"google.golang.org/protobuf/proto"
)

type event = streams.ReadResp_ReadEvent_RecordedEvent

type store struct {
	mu      sync.Mutex
	streams map[string][]*event // only ever appended to
	grown   chan struct{}       // closed and replaced by each append
}

func newStore() *store {
	return &store{streams: map[string][]*event{}, grown: make(chan struct{})}
}

func (s *store) snapshot(stream string) ([]*event, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.streams[stream], s.grown
}

// append stores the event at that revision if it is the next one. Like the
// real server, it also succeeds if an event of the same ID is already there.
func (s *store) append(options *streams.AppendReq_Options, revision uint64, proposed *streams.AppendReq_ProposedMessage) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	name := string(options.GetStreamIdentifier().GetStreamName())
	events := s.streams[name]
	if length := uint64(len(events)); revision != length {
		return revision < length && proto.Equal(events[revision].GetId(), proposed.GetId())
	}
	// Without its time, in ticks of 100 ns, an event makes the client exit.
	metadata := map[string]string{"created": strconv.FormatInt(time.Now().UnixNano()/100, 10)}
	maps.Copy(metadata, proposed.GetMetadata())
	s.streams[name] = append(events, &event{
		Id:               proposed.GetId(),
		StreamIdentifier: options.GetStreamIdentifier(),
		StreamRevision:   revision,
		Metadata:         metadata,
		CustomMetadata:   proposed.GetCustomMetadata(),
		Data:             proposed.GetData(),
	})
	close(s.grown)
	s.grown = make(chan struct{})
	return true
}
