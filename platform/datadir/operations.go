package datadir

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// NextMasterKey is the file of a generated master key while a rotation to it is
// under way.
func (d Dir) NextMasterKey() string { return d.join("master.key.next") }

// PromoteMasterKey durably puts the next master key in the place of the old.
func (d Dir) PromoteMasterKey() error {
	if err := os.Rename(d.NextMasterKey(), d.MasterKey()); err != nil {
		return err
	}
	return syncFolder(string(d))
}

// BackEnd is the file that says which kind of store the folder was last used with.
func (d Dir) BackEnd() string { return d.join("backend") }

// Sync makes a file, or a folder and all that it holds, durable.
func Sync(root string) error {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist) && path != root: // a temporary one
			return nil
		case err != nil:
			return err
		case entry.IsDir():
			return syncFolder(path)
		case !entry.Type().IsRegular():
			return nil
		}
		file, err := os.OpenFile(path, os.O_WRONLY, 0) //nolint:gosec // the operator names the folder
		if errors.Is(err, fs.ErrNotExist) && path != root {
			return nil
		} else if err != nil {
			return err
		}
		return errors.Join(file.Sync(), file.Close())
	})
	return cmp.Or(err, syncFolder(filepath.Dir(root)))
}
