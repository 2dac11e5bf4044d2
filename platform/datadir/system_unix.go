//go:build unix

package datadir

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

func freeBytes(path string) (uint64, error) {
	var stat unix.Statfs_t
	if err := unix.Statfs(path, &stat); err != nil || stat.Blocks == 0 {
		return math.MaxUint64, err
	}
	return stat.Bavail * uint64(stat.Bsize), nil //nolint:gosec // a block's size is positive
}

func syncFolder(path string) error {
	folder, err := os.Open(path) //nolint:gosec // the operator names the data folder
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
