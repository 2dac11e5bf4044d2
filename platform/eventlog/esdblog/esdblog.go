// Package esdblog keeps the log in one EventStoreDB stream. Each commit is one
// event, whose data is the commit's bytes and whose revision is one less than
// its position.
package esdblog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/EventStore/EventStore-Client-Go/v4/esdb"
	"google.golang.org/grpc/metadata"

	"github.com/twofold/twofold/platform/eventlog"
)

// The stream that Open uses, and the event types that tell commits apart.
const (
	Stream       = "twofold-log"
	StateType    = "twofold.log.state"
	ActivityType = "twofold.log.activity"
)

// maxPosition is the highest position that the server takes for a number. It
// reads larger ones as "any revision" or "the end".
const maxPosition = math.MaxInt64

const headTimeout = 5 * time.Second

// Log is an eventlog.Backend on EventStoreDB.
type Log struct {
	stream  string
	clients *pool
}

// Open returns the log on the server that url names, once it has read its
// head. No error of this package holds the URL's password.
func Open(ctx context.Context, url string) (*Log, error) {
	return OpenStream(ctx, url, Stream)
}

// OpenStream is Open for a stream of another name.
func OpenStream(ctx context.Context, url, stream string) (*Log, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	l := &Log{stream: stream, clients: newPool(config)}
	if _, err := l.head(ctx); err != nil {
		l.clients.close()
		return nil, fmt.Errorf("open the log in EventStoreDB at %s: %w", hostsOf(config), err)
	}
	return l, nil
}

// Close ends the calls in progress, with ErrClosed, and every connection.
func (l *Log) Close() error {
	l.clients.close()
	return nil
}

// Name implements eventlog.Backend.
func (*Log) Name() string { return "eventstoredb" }

// Append implements eventlog.Backend. The server knows a draft that is sent
// again by its ID, and answers nil.
func (l *Log) Append(ctx context.Context, draft eventlog.Draft) error {
	if draft.Position == 0 || draft.Position > maxPosition {
		return eventlog.ErrConflict
	}
	options := esdb.AppendToStreamOptions{ExpectedRevision: esdb.NoStream{}}
	if draft.Position > 1 {
		options.ExpectedRevision = revisionOf(draft.Position - 1)
	}
	event := esdb.EventData{EventID: draft.ID, EventType: ActivityType, ContentType: esdb.ContentTypeBinary, Data: draft.Bytes}
	if draft.State {
		event.EventType = StateType
	}

	var result *esdb.WriteResult
	err := l.clients.use(ctx, func(ctx context.Context, client *esdb.Client) (err error) {
		result, err = client.AppendToStream(ctx, l.stream, options, event)
		return err
	})
	switch {
	case hasCode(err, esdb.ErrorCodeWrongExpectedVersion):
		return eventlog.ErrConflict
	case err != nil:
		return fmt.Errorf("append to EventStoreDB: %w", err)
	case result.NextExpectedVersion != revisionOf(draft.Position).Value:
		// A deleted stream passes for an empty one, yet keeps counting.
		return fmt.Errorf("EventStoreDB stored commit %d at revision %d: the stream %s has been deleted before",
			draft.Position, result.NextExpectedVersion, l.stream)
	}
	return nil
}

// Head implements eventlog.Backend.
func (l *Log) Head(ctx context.Context) (eventlog.Position, error) {
	ctx, cancel := context.WithTimeout(ctx, headTimeout)
	defer cancel()
	head, err := l.head(ctx)
	if err != nil {
		return 0, fmt.Errorf("read the log's head from EventStoreDB: %w", err)
	}
	return head, nil
}

func (l *Log) head(ctx context.Context) (head eventlog.Position, err error) {
	err = l.clients.use(ctx, func(ctx context.Context, client *esdb.Client) error {
		last := esdb.ReadStreamOptions{Direction: esdb.Backwards, From: esdb.End{}}
		return l.scan(ctx, client, last, 1, func(event *esdb.RecordedEvent) bool {
			head = positionOf(event)
			return true
		})
	})
	return head, err
}

// scan reads up to count events from the leader, for as long as take says so.
// A stream that does not exist is empty.
func (l *Log) scan(ctx context.Context, client *esdb.Client, options esdb.ReadStreamOptions, count uint64, take func(*esdb.RecordedEvent) bool) error {
	// The client has an option for this header, but never sends it.
	ctx = metadata.AppendToOutgoingContext(ctx, "requires-leader", "true")
	events, err := client.ReadStream(ctx, l.stream, options, count)
	if err != nil {
		return err
	}
	defer events.Close()
	for {
		event, err := events.Recv()
		if errors.Is(err, io.EOF) || hasCode(err, esdb.ErrorCodeResourceNotFound) {
			return nil
		}
		if err != nil || !take(event.OriginalEvent()) {
			return err
		}
	}
}

func revisionOf(position eventlog.Position) esdb.StreamRevision {
	return esdb.Revision(uint64(position - 1))
}

func positionOf(event *esdb.RecordedEvent) eventlog.Position {
	return eventlog.Position(event.EventNumber + 1)
}
