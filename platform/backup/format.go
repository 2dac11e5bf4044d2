// Package backup is the backup file: how it is written, encrypted and checked.
//
// Inside the age encryption is the line "twofold backup 1", and then records.
// Each is a byte for its kind, the length of its body in four big-endian bytes,
// and that body. A start record comes first and an end record last; between
// them the commits are in order. Every later Twofold must read this format.
package backup

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// Format is the version that this build writes, and the newest that it reads.
const Format = 1

const (
	greeting = "twofold backup %d\n"
	// maxRecord is far more than a commit or an icon can take.
	maxRecord = 32 << 20
)

type kind byte

const (
	startKind  kind = 'S' // a startRecord
	commitKind kind = 'C' // a commit's own bytes
	iconKind   kind = 'I' // an Icon
	keyKind    kind = 'K' // a keyRecord
	endKind    kind = 'E' // a Summary
)

type startRecord struct {
	Master []byte `json:"master"`
	Root   []byte `json:"root"`
}

type keyRecord struct {
	ID  keyring.ID `json:"id"`
	Key []byte     `json:"key"`
}

// Icon is a picture, with what the log says of it.
type Icon struct {
	File    events.IconFile `json:"file"`
	Picture []byte          `json:"picture"`
}

// Summary says what a backup holds.
type Summary struct {
	// Link is the last commit.
	eventlog.Link
	Taken time.Time `json:"taken"`
	Keys  int       `json:"keys"`
	Icons int       `json:"icons"`
	// LostIcons counts the icons whose picture the instance no longer had.
	LostIcons int `json:"lost_icons"`
}
