package events

import (
	"encoding/json"
	"strings"
	"time"
)

// The feed on NATS.
const (
	// FeedStream is the JetStream stream whose nth message is the nth event.
	FeedStream = "TWOFOLD_EVENTS"
	// FeedSubjects matches every subject of the feed.
	FeedSubjects = feedPrefix + ">"

	feedPrefix = "twofold.events."
)

// FeedSubject is the NATS subject on which events of this type are published.
func (t Type) FeedSubject() string {
	return feedPrefix + strings.TrimPrefix(string(t), "twofold.")
}

// CloudEvent is the public part of an event, as CloudEvents 1.0 JSON. Source
// and ID together are unique: restoring a backup gives later events a new
// source, because their IDs may repeat.
type CloudEvent struct {
	SpecVersion     string          `json:"specversion"`
	ID              ID              `json:"id"`
	Source          string          `json:"source"`
	Type            Type            `json:"type"`
	Time            time.Time       `json:"time"`
	Subject         string          `json:"subject"`
	Actor           Actor           `json:"actor"`
	DataContentType string          `json:"datacontenttype"`
	Data            json.RawMessage `json:"data"`
}

// Event returns the typed event, without its sealed part. A consumer should
// skip [ErrUnknownType], since newer versions add types.
func (c CloudEvent) Event() (Event, error) { return Unmarshal(c.Type, c.Data, nil) }
