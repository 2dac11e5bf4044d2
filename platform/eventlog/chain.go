package eventlog

import (
	"fmt"
	"time"
)

// Tip is the end of a chain of commits: all that is needed to check the next
// commit, or to write it. The zero Tip is the empty log.
type Tip struct {
	Link
	Time      time.Time
	Epoch     CommitID
	LastState Link
}

// Tip returns the end of the chain that ends with c.
func (c Commit) Tip() Tip {
	tip := Tip{Link: Link{c.Position, c.Hash}, Time: c.Time, Epoch: c.Epoch, LastState: c.PreviousState}
	if c.State {
		tip.LastState = tip.Link
	}
	return tip
}

// Next starts the header of the commit after t. The caller sets State.
func (t Tip) Next(now time.Time) Header {
	header := Header{
		Format:        Format,
		Position:      t.Position + 1,
		ID:            NewCommitID(),
		Epoch:         t.Epoch,
		Time:          now.UTC().Truncate(time.Microsecond),
		Previous:      t.Hash,
		PreviousState: t.LastState,
	}
	if header.Time.Before(t.Time) {
		header.Time = t.Time
	}
	if t.Position == 0 {
		header.Epoch = header.ID
	}
	return header
}

// Check returns a [DamageError] unless c directly follows t.
func (t Tip) Check(c Commit) error {
	switch {
	case c.Position != t.Position+1:
		return missing(t.Position + 1)
	case c.Previous != t.Hash:
		return &DamageError{max(t.Position, 1), fmt.Sprintf("is not what commit %d links to: one of the two was altered", c.Position)}
	case c.Time.Before(t.Time):
		return &DamageError{c.Position, "is dated before the commit that it follows"}
	}
	return t.CheckState(c)
}

// CheckState returns a [DamageError] if a state commit between t and c is
// missing, or the last one before c is not the one that t knows.
func (t Tip) CheckState(c Commit) error {
	switch {
	case c.PreviousState == t.LastState:
		return nil
	case c.PreviousState.Position > t.LastState.Position:
		return missing(c.PreviousState.Position)
	default:
		return &DamageError{t.LastState.Position, fmt.Sprintf("is not the state commit that commit %d links to", c.Position)}
	}
}
