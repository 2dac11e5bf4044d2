package iconstore

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/datadir"
)

// Folder is the path of a folder of pictures, each under its icon's file name.
// It is created whenever a write needs it.
type Folder string

var errBadName = errors.New("an icon's name must be that of a file, and not start with a dot")

// Windows neither replaces nor deletes an open file, so a change waits for its readers.
var locks [64]sync.RWMutex

func lockOf(name string) *sync.RWMutex {
	return &locks[crc32.ChecksumIEEE([]byte(name))%uint32(len(locks))]
}

func (f Folder) path(name string) (string, error) {
	if !filepath.IsLocal(name) || name[0] == '.' || strings.ContainsAny(name, `/\`) {
		return "", errBadName
	}
	return string(f) + string(filepath.Separator) + name, nil
}

// Write durably stores a picture, all at once or not at all.
func (f Folder) Write(file events.IconFile, data []byte) error {
	lock := lockOf(file.Name)
	lock.Lock()
	defer lock.Unlock()
	path, err := f.path(file.Name)
	if err == nil {
		err = os.MkdirAll(string(f), 0o700)
	}
	if err == nil {
		err = datadir.Replace(path, data)
	}
	return f.failure("writing to", err)
}

// Read returns a picture, or [ErrMissing].
func (f Folder) Read(file events.IconFile) ([]byte, error) {
	path, err := f.path(file.Name)
	if err != nil {
		return nil, err
	}
	lock := lockOf(file.Name)
	lock.RLock()
	data, err := os.ReadFile(path) //nolint:gosec // path has checked the name
	lock.RUnlock()
	if absent(err) || (err == nil && !Matches(file, data)) {
		return nil, ErrMissing
	}
	return data, f.failure("reading from", err)
}

// Has reports whether there is a file of that name, without reading it.
func (f Folder) Has(name string) bool {
	path, err := f.path(name)
	if err == nil {
		_, err = os.Stat(path)
	}
	return err == nil
}

// Names lists the files that are not hidden.
func (f Folder) Names() ([]string, error) {
	return f.list(func(name string) bool { return name[0] != '.' })
}

// Remove deletes files, if they are there.
func (f Folder) Remove(names ...string) (err error) {
	for _, name := range names {
		lock := lockOf(name)
		lock.Lock()
		failure := os.Remove(filepath.Join(string(f), filepath.Base(name)))
		lock.Unlock()
		if err == nil && !absent(failure) {
			err = failure
		}
	}
	return f.failure("deleting from", err)
}

// RemovePartial deletes what a crash left half written. Nothing may be writing.
func (f Folder) RemovePartial() error {
	names, err := f.list(func(name string) bool { return strings.HasPrefix(name, datadir.PartialPrefix) })
	if err != nil {
		return err
	}
	return f.Remove(names...)
}

func (f Folder) list(wanted func(name string) bool) (names []string, err error) {
	entries, err := os.ReadDir(string(f))
	if absent(err) {
		return nil, nil
	}
	for _, entry := range entries {
		if !entry.IsDir() && wanted(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names, f.failure("listing", err)
}

func absent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) }

// failure keeps an error's cause, and drops the path that names an icon.
func (f Folder) failure(doing string, err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	} else if onLink, ok := errors.AsType[*os.LinkError](err); ok {
		err = onLink.Err
	}
	if err != nil {
		return fmt.Errorf("%s the folder %s: %w", doing, f, err)
	}
	return nil
}
