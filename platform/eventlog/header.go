package eventlog

import (
	"crypto/rand"
	"encoding/hex"
	"errors"
	"time"
)

// Format is the version of the commit format that this build writes, and the
// newest that it reads.
const Format = 1

// Header is what a commit says about itself and its place in the log.
type Header struct {
	Format   int      `json:"format"`
	Position Position `json:"position"`
	ID       CommitID `json:"id"`
	// Epoch is the ID of the first commit, or of the latest that followed a
	// restore. Within an epoch a position is used once.
	Epoch CommitID `json:"epoch"`
	// Time is never before the previous commit's.
	Time     time.Time `json:"time"`
	Previous Hash      `json:"previous"`
	// State is true if any event changes what commands decide on.
	State bool `json:"state"`
	// PreviousState lets start-up check the state commits without the others.
	PreviousState Link `json:"previous_state"`
}

// Link names a commit. The zero Link stands before the first.
type Link struct {
	Position Position `json:"position"`
	Hash     Hash     `json:"hash"`
}

// Hash is the SHA-256 of a commit's bytes.
type Hash [32]byte

// CommitID is random, so that a writer can tell its commit from a rival's.
type CommitID [16]byte

// NewCommitID returns a random ID.
func NewCommitID() (id CommitID) {
	_, _ = rand.Read(id[:]) // never fails
	return id
}

func (h Hash) String() string      { return hex.EncodeToString(h[:]) }
func (id CommitID) String() string { return hex.EncodeToString(id[:]) }

// MarshalText gives lower-case hexadecimal.
func (h Hash) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h[:]), nil }

// MarshalText gives lower-case hexadecimal.
func (id CommitID) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, id[:]), nil }

// UnmarshalText reads hexadecimal.
func (h *Hash) UnmarshalText(text []byte) error { return decodeHex(h[:], text) }

// UnmarshalText reads hexadecimal.
func (id *CommitID) UnmarshalText(text []byte) error { return decodeHex(id[:], text) }

func decodeHex(into, text []byte) error {
	if len(text) != hex.EncodedLen(len(into)) {
		return errors.New("hexadecimal of the wrong length")
	}
	_, err := hex.Decode(into, text)
	return err
}
