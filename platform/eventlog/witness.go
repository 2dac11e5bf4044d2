package eventlog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Witness remembers the latest commit that this node saw, in a file outside
// the store: the chain alone cannot show that its end was cut off.
type Witness struct{ file *os.File }

// Fixed width, so that one small write replaces the whole file.
const witnessFormat = "%020d %s\n"

// ShortenedError means that the log no longer holds what this node saw.
type ShortenedError struct {
	Seen Position
	Head Position
}

func (e *ShortenedError) Error() string {
	if e.Head >= e.Seen {
		return fmt.Sprintf("commit %d is not the one that this node saw there: the log was cut short and continued, or replaced", e.Seen)
	}
	return fmt.Sprintf("the log ends at position %d, but this node has seen position %d: commits from %d on are missing", e.Head, e.Seen, e.Head+1)
}

// OpenWitness opens or creates the witness's file.
func OpenWitness(path string) (*Witness, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600) //nolint:gosec // the operator names the data folder
	return &Witness{file}, err
}

// Note remembers a commit that is already durable. It is not synced: a power
// cut can only leave the witness behind the log, which raises no false alarm.
func (w *Witness) Note(seen Link) error {
	_, err := w.file.WriteAt(fmt.Appendf(nil, witnessFormat, seen.Position, seen.Hash), 0)
	return err
}

// Seen returns what was last noted.
func (w *Witness) Seen() (seen Link, err error) {
	var line [128]byte
	length, err := w.file.ReadAt(line[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return Link{}, err
	}
	text := strings.Trim(string(line[:length]), "\x00")
	if text == "" {
		return Link{}, nil
	}
	var hash string
	if _, err := fmt.Sscanf(text, "%d %s", &seen.Position, &hash); err != nil || seen.Hash.UnmarshalText([]byte(hash)) != nil {
		return Link{}, &fs.PathError{Op: "read", Path: w.file.Name(), Err: errUnreadableWitness}
	}
	return seen, nil
}

var errUnreadableWitness = errors.New("not a position and a hash; check the log against a checkpoint, then delete this file")

// Confirm returns a [ShortenedError] unless log still holds the commit seen.
func (w *Witness) Confirm(ctx context.Context, log *Log) error {
	seen, err := w.Seen()
	if err != nil {
		return err
	}
	head, err := log.AskHead(ctx)
	if err != nil {
		return err
	}
	if head >= seen.Position {
		tip, err := log.TipAt(ctx, seen.Position)
		if err != nil || tip.Link == seen {
			return err
		}
	}
	// A commit dropped from the middle shortens a log too, and is the real fault.
	if _, err := log.WalkState(ctx, head, func(Commit) error { return nil }); err != nil {
		return err
	}
	return &ShortenedError{Seen: seen.Position, Head: head}
}

// Close syncs and closes the file.
func (w *Witness) Close() error { return errors.Join(w.file.Sync(), w.file.Close()) }
