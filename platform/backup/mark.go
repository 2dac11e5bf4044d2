package backup

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/eventlog"
)

const (
	// markStream holds the mark of the restore that filled a store.
	markStream  = "TWOFOLD_RESTORE"
	markSubject = "twofold.restore"
)

// Mark says that a store was filled from a backup. It lies in the store rather
// than in a data folder, so that every node sees it.
type Mark struct {
	// Head is the backup's last commit.
	Head     eventlog.Link `json:"head"`
	Finished bool          `json:"finished"`
}

// ReadMark returns a store's mark, or nil if nothing was ever restored into it.
func ReadMark(ctx context.Context, b *bus.Bus) (*Mark, error) {
	stream, err := b.JetStream.Stream(ctx, markStream)
	var msg *jetstream.RawStreamMsg
	if err == nil {
		msg, err = stream.GetLastMsgForSubject(ctx, markSubject)
	}
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	}
	mark := new(Mark)
	if err == nil {
		err = json.Unmarshal(msg.Data, mark)
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", markStream, err)
	}
	return mark, nil
}

// Write replaces a store's mark.
func (m Mark) Write(ctx context.Context, b *bus.Bus) error {
	if _, err := b.Stream(ctx, jetstream.StreamConfig{Name: markStream, Subjects: []string{markSubject}}); err != nil {
		return err
	}
	encoded, _ := json.Marshal(m) // numbers and hashes always encode
	if _, err := b.JetStream.Publish(ctx, markSubject, encoded); err != nil {
		return fmt.Errorf("writing to %s: %w", markStream, err)
	}
	return nil
}
