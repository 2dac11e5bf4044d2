// Package erasure makes up for a gap in the embedded NATS server's secure
// deletion. NATS first appends a tombstone and then overwrites the message. A
// crash between the two leaves the bytes on disk, in a message that can no
// longer be read or deleted. No API reaches it, so this package reads the files.
package erasure

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/platform/datadir"
)

// UndoInterrupted takes back a stream's last deletion if it has not overwritten
// its message, so that whoever wanted the message gone finds it, and deletes it
// again. It never removes a message. No server may be running on storeDir.
func UndoInterrupted(storeDir, stream string) error {
	folder := filepath.Join(storeDir, "jetstream", "$G", "streams", stream, "msgs")
	blocks, err := tidy(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil && len(blocks) > 0 {
		err = undo(folder, blocks)
	}
	if err != nil {
		return fmt.Errorf("looking for an interrupted erasure in %s: %w", stream, err)
	}
	return nil
}

// tidy removes half-written copies of blocks, and returns the blocks' numbers.
func tidy(folder string) (blocks []int, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		stem, extension, _ := strings.Cut(entry.Name(), ".")
		number, err := strconv.Atoi(stem)
		switch {
		case err != nil:
		case extension == "blk":
			blocks = append(blocks, number)
		case extension == "blk.tmp", extension == "new": // of an overwrite, or of a compaction
			if err := os.Remove(filepath.Join(folder, entry.Name())); err != nil {
				return nil, err
			}
		}
	}
	return blocks, nil
}

// undo looks only at the stream's last record: NATS stores nothing else while it deletes.
func undo(folder string, blocks []int) error {
	last, err := readBlock(folder, slices.Max(blocks))
	if err != nil {
		return err
	}
	deleted, found := last.closingTombstone()
	if !found {
		return nil
	}
	for _, number := range blocks {
		b, err := readBlock(folder, number)
		if err != nil {
			return err
		}
		if slices.Contains(b.sequences, deleted) {
			return dropTombstone(folder, last)
		}
	}
	return nil
}

// dropTombstone also removes the index, which NATS then builds from the blocks.
func dropTombstone(folder string, last block) error {
	if err := os.Remove(filepath.Join(folder, "index.db")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.Truncate(last.path, last.size-emptyRecord); err != nil {
		return err
	}
	return datadir.Sync(last.path)
}
