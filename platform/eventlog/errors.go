package eventlog

import (
	"errors"
	"fmt"
)

// DamageError names the first commit at which the log cannot be trusted.
type DamageError struct {
	Position Position
	// Finding completes the sentence "commit 12 …".
	Finding string
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("the log is damaged at position %d: commit %[1]d %s", e.Position, e.Finding)
}

func missing(position Position) error { return &DamageError{position, "is missing"} }

// NewerError names a commit that only a later Twofold can read.
type NewerError struct {
	Position Position
	// Finding completes the sentence "commit 12 …".
	Finding string
}

func (e *NewerError) Error() string {
	return fmt.Sprintf("commit %d %s, which a newer Twofold wrote: upgrade this one", e.Position, e.Finding)
}

// Unreadable reports whether err means that reading again cannot help.
func Unreadable(err error) bool {
	_, damaged := errors.AsType[*DamageError](err)
	_, newer := errors.AsType[*NewerError](err)
	return damaged || newer
}
