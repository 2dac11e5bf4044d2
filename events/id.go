package events

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
)

// ID locates an event: its commit's position in the log, counted from 1, and
// its index in that commit, counted from 0. It is written "<position>-<index>".
type ID struct {
	Position uint64
	Index    int
}

var errBadID = errors.New(`an event ID is a position and an index, such as "12-0"`)

// ParseID reads an ID as [ID.String] writes it.
func ParseID(text string) (ID, error) {
	left, right, _ := strings.Cut(text, "-")
	position, positionErr := strconv.ParseUint(left, 10, 47)
	index, indexErr := strconv.ParseUint(right, 10, 16)
	if positionErr != nil || indexErr != nil {
		return ID{}, errBadID
	}
	return ID{Position: position, Index: int(index)}, nil
}

func (id ID) String() string {
	return strconv.FormatUint(id.Position, 10) + "-" + strconv.Itoa(id.Index)
}

// Compare orders IDs as the log does.
func (id ID) Compare(other ID) int {
	return cmp.Or(cmp.Compare(id.Position, other.Position), cmp.Compare(id.Index, other.Index))
}

// MarshalText implements [encoding.TextMarshaler].
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (id *ID) UnmarshalText(text []byte) (err error) {
	*id, err = ParseID(string(text))
	return err
}
