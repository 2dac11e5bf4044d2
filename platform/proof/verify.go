package proof

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
)

// ErrNotAnExport means that a file does not start as an export does.
var ErrNotAnExport = errors.New("this is not an export: its first line is not a commit; make one with `twofold audit export FILE`")

// Report is what a sound export holds.
type Report struct {
	// Checkpoint is the commit up to which the export is proved.
	Checkpoint eventlog.Link `json:"checkpoint"`
	// Time is that commit's.
	Time time.Time `json:"time,omitzero"`
	// Commits counts all of the export's.
	Commits uint64 `json:"commits"`
	// After counts those past the checkpoint. They link up, but nobody has
	// vouched for them.
	After uint64 `json:"after_checkpoint"`
}

// Verify reads an export, in constant memory, and checks that it is one chain
// from the first commit through the checkpoint's. Line ends, a byte-order mark
// and blank lines at the end belong to no commit, and are ignored.
func Verify(ctx context.Context, export io.Reader, checkpoint eventlog.Link) (Report, error) {
	c := chain{report: Report{Checkpoint: checkpoint}}
	lines := bufio.NewScanner(export)
	lines.Buffer(make([]byte, 256<<10), eventlog.MaxCommitSize+len("\ufeff\r\n"))
	for lines.Scan() {
		if err := cmp.Or(ctx.Err(), c.add(lines.Bytes())); err != nil {
			return Report{}, c.explain(err)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return Report{}, c.explain(c.malformed())
	case err != nil:
		return Report{}, fmt.Errorf("reading the export: %w", err)
	case c.tip.Position < checkpoint.Position:
		return Report{}, fmt.Errorf("the export ends at position %d, but the checkpoint is of position %d: it was cut short, or made before the checkpoint", c.tip.Position, checkpoint.Position)
	}
	c.report.Commits, c.report.After = uint64(c.tip.Position), uint64(c.tip.Position-checkpoint.Position)
	return c.report, nil
}

type chain struct {
	tip    eventlog.Tip
	ended  bool // by a blank line
	report Report
}

func (c *chain) add(line []byte) error {
	if c.tip.Position == 0 {
		line = bytes.TrimPrefix(line, []byte("\ufeff"))
	}
	if len(line) == 0 {
		c.ended = true
		return nil
	}
	if c.ended || !bytes.HasPrefix(line, []byte(`{"header":`)) || !bytes.HasSuffix(line, []byte(`"}`)) {
		return c.malformed()
	}
	tip, err := extend(c.tip, line)
	if err != nil {
		return err
	}
	if checkpoint := c.report.Checkpoint; tip.Position == checkpoint.Position {
		if tip.Hash != checkpoint.Hash {
			return &eventlog.DamageError{Position: tip.Position, Finding: "is not the one that the checkpoint names: it was altered, or history up to it was rewritten"}
		}
		c.report.Time = tip.Time
	}
	c.tip = tip
	return nil
}

func (c *chain) malformed() error {
	if c.tip.Position == 0 {
		return ErrNotAnExport
	}
	return &eventlog.DamageError{Position: c.tip.Position + 1, Finding: "is cut short, or is not a well-formed commit"}
}

func (c *chain) explain(err error) error {
	if proved := c.report.Checkpoint.Position; proved > 0 && c.tip.Position >= proved && eventlog.Unreadable(err) {
		return fmt.Errorf("the export is intact up to the checkpoint at position %d, but not after it: %w", proved, err)
	}
	return err
}
