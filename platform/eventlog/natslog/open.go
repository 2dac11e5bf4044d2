package natslog

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
)

// ErrUnfitStream means that the stream exists with a setting that breaks a
// promise of the log.
var ErrUnfitStream = errors.New("the NATS stream " + Stream + " cannot hold the log")

// Open returns the log, creating its stream with that many replicas if there
// is none. An existing stream is checked and never changed.
func Open(ctx context.Context, js jetstream.JetStream, replicas int) (*Log, error) {
	stream, err := bus.OpenStream(ctx, js, streamConfig(replicas))
	if err != nil {
		return nil, fmt.Errorf("open the NATS stream %s: %w", Stream, err)
	}
	if fault := faultOf(stream.CachedInfo().Config); fault != "" {
		return nil, fmt.Errorf("%w: %s", ErrUnfitStream, fault)
	}
	return &Log{js: js, stream: stream, clustered: stream.CachedInfo().Config.Replicas > 1}, nil
}

func streamConfig(replicas int) jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name:        Stream,
		Description: "Twofold's log: one commit a message",
		Subjects:    []string{StateSubject, ActivitySubject},
		Storage:     jetstream.FileStorage,
		Replicas:    replicas,
		Discard:     jetstream.DiscardNew, // a limit added later refuses commits, and drops none
		Duplicates:  bus.NoMessageIDs,
		DenyDelete:  true,
		DenyPurge:   true,
	}
}

func faultOf(c jetstream.StreamConfig) string {
	switch {
	case !slices.Contains(c.Subjects, StateSubject) || !slices.Contains(c.Subjects, ActivitySubject):
		return "its subjects must be " + StateSubject + " and " + ActivitySubject
	case c.Storage != jetstream.FileStorage:
		return "it is kept in memory; it must use file storage"
	case c.PersistMode == jetstream.AsyncPersistMode:
		return "it confirms commits before they are on disk; it must use the default persist mode"
	case c.Retention != jetstream.LimitsPolicy:
		return "it drops commits once they are read; it must use limits retention"
	case c.MaxAge > 0:
		return "it drops old commits; remove its maximum age"
	case c.MaxMsgsPerSubject > 0:
		return "it drops old commits; remove its limit of messages per subject"
	case (c.MaxMsgs > 0 || c.MaxBytes > 0) && c.Discard != jetstream.DiscardNew:
		return "it drops old commits when full; set its discard policy to new"
	case c.AllowDirect:
		return "replicas that lag may answer reads; turn its direct gets off"
	}
	return ""
}
