package proof

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"strconv"

	"github.com/twofold/twofold/platform/eventlog"
)

// extend returns the tip after a line, which must be the next commit.
func extend(tip eventlog.Tip, line []byte) (eventlog.Tip, error) {
	commit, predicted := predict(tip, line)
	if !predicted {
		var err error
		if commit, err = eventlog.Parse(eventlog.Stored{Position: tip.Position + 1, Bytes: line}); err != nil {
			return tip, err
		}
	}
	return commit.Tip(), tip.Check(commit)
}

// predict reads a header that is, byte for byte, what Twofold writes after tip.
// Decoding headers as JSON would take nine tenths of a verification's time, so
// that is left for the lines that this does not recognise.
func predict(tip eventlog.Tip, line []byte) (commit eventlog.Commit, predicted bool) {
	commit.Header = eventlog.Header{Format: 1, Position: tip.Position + 1, Previous: tip.Hash, PreviousState: tip.LastState}
	c := cursor{rest: line, ok: true}
	c.text(`{"header":{"format":1,"position":`).position(commit.Position)
	c.text(`,"id":"`).quoted(commit.ID.UnmarshalText)
	c.text(`","epoch":"`).quoted(commit.Epoch.UnmarshalText)
	c.text(`","time":"`).quoted(commit.Time.UnmarshalText)
	c.text(`","previous":"`).hash(tip.Hash)
	c.text(`","state":`)
	commit.State = bytes.HasPrefix(c.rest, []byte("true"))
	c.text(strconv.FormatBool(commit.State))
	c.text(`,"previous_state":{"position":`).position(tip.LastState.Position)
	c.text(`,"hash":"`).hash(tip.LastState.Hash)
	c.text(`"}},"events":`)
	commit.Hash = sha256.Sum256(line)
	const trailerSize = len(`,"mac":""}`) + 2*sha256.Size
	return commit, c.ok && len(c.rest) >= trailerSize
}

// cursor consumes what it expects. Once something is missing, ok stays false.
type cursor struct {
	rest []byte
	ok   bool
}

func (c *cursor) expect(wanted []byte) {
	rest, found := bytes.CutPrefix(c.rest, wanted)
	c.rest, c.ok = rest, c.ok && found
}

func (c *cursor) text(wanted string) *cursor {
	c.expect([]byte(wanted))
	return c
}

func (c *cursor) position(wanted eventlog.Position) {
	c.expect(strconv.AppendUint(make([]byte, 0, 20), uint64(wanted), 10))
}

func (c *cursor) hash(wanted eventlog.Hash) {
	c.expect(hex.AppendEncode(make([]byte, 0, 2*len(wanted)), wanted[:]))
}

func (c *cursor) quoted(read func([]byte) error) {
	end := max(bytes.IndexByte(c.rest, '"'), 0)
	c.ok = c.ok && read(c.rest[:end]) == nil
	c.rest = c.rest[end:]
}
