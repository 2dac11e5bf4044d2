package datadir

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// PartialPrefix starts the name of a file that is still being written. A crash
// may leave one behind.
const PartialPrefix = ".writing-"

// WriteNew durably creates a private file. It never replaces one, and never
// leaves a partly written one.
func WriteNew(path string, content []byte) error { return write(path, content, RenameNew) }

// Replace durably writes a private file, all at once or not at all.
func Replace(path string, content []byte) error { return write(path, content, os.Rename) }

func write(path string, content []byte, rename func(from, to string) error) error {
	file, err := os.CreateTemp(filepath.Dir(path), PartialPrefix+"*")
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return syncFolder(filepath.Dir(path))
}

// RenameNew is [os.Rename], but fails with [fs.ErrExist] rather than replace a
// file. Only on a file system without hard links can a rival slip in between.
func RenameNew(from, to string) error {
	if os.Link(from, to) == nil {
		return os.Remove(from)
	}
	if _, err := os.Lstat(to); err == nil {
		return &fs.PathError{Op: "create", Path: to, Err: fs.ErrExist}
	}
	return os.Rename(from, to)
}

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
