package datadir

import (
	"errors"
	"fmt"
)

// reserve is kept free so that writes are refused before NATS meets a full
// disk, after which it would stay down until restarted.
const reserve = 32 << 20

// ErrFull means that the folder's disk has too little room.
var ErrFull = errors.New("the disk is full")

// CheckSpace returns [ErrFull] unless the folder's disk has room to spare.
func (d Dir) CheckSpace() error {
	free, err := freeBytes(string(d))
	if err != nil || free >= reserve {
		return nil //nolint:nilerr // a file system that cannot say is not thereby full
	}
	return fmt.Errorf("%w: %s has %d MiB free and Twofold needs %d MiB; free some space or enlarge the volume", ErrFull, d, free>>20, reserve>>20)
}
