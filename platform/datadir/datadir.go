// Package datadir is the data folder: what lies where, who has it open, and
// whether it has room.
package datadir

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Dir is the path of a data folder.
type Dir string

// ErrInUse means that another process has the folder open.
var ErrInUse = errors.New("another Twofold is using the data folder")

// MasterKey is the file of the generated master key.
func (d Dir) MasterKey() string { return d.join("master.key") }

// NextMasterKey is the file of a generated master key while a rotation to it is
// under way.
func (d Dir) NextMasterKey() string { return d.join("master.key.next") }

// BackEnd is the file that says which kind of store the folder was last used with.
func (d Dir) BackEnd() string { return d.join("backend") }

// NATS is the embedded server's folder, which holds the log and the keys.
func (d Dir) NATS() string { return d.join("nats") }

// Head is the file that remembers the latest commit seen.
func (d Dir) Head() string { return d.join("head") }

// History is the history index, which can be rebuilt.
func (d Dir) History() string { return d.join("history.db") }

// Icons is the folder of icon files.
func (d Dir) Icons() string { return d.join("icons") }

// Socket is where a running server answers operator commands.
func (d Dir) Socket() string { return d.join("operator.sock") }

func (d Dir) lock() string { return d.join("lock") }

func (d Dir) join(name string) string { return filepath.Join(string(d), name) }

// Exists reports whether Twofold has ever run in the folder.
func (d Dir) Exists() bool {
	for _, path := range []string{d.Head(), d.NATS()} {
		if _, err := os.Stat(path); !errors.Is(err, os.ErrNotExist) {
			return true
		}
	}
	return false
}

// Lock creates the folder if need be, and claims it until release is called or
// the process ends.
func (d Dir) Lock() (release func() error, err error) {
	lock := flock.New(d.lock())
	locked := false
	if err = makePrivateFolder(string(d)); err == nil {
		locked, err = lock.TryLock()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write to the data folder %s: %w; make it writable, or choose another with --data", d, err)
	}
	if !locked {
		return nil, fmt.Errorf("%w %s; stop it first, or choose another folder with --data", ErrInUse, d)
	}
	return lock.Close, nil
}

// PromoteMasterKey durably puts the next master key in the place of the old.
func (d Dir) PromoteMasterKey() error {
	if err := os.Rename(d.NextMasterKey(), d.MasterKey()); err != nil {
		return err
	}
	return syncFolder(string(d))
}
