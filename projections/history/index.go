// Package history is the projection for questions about the past: a SQLite
// index of every event. It holds IDs and ciphertext only, checks the whole
// chain as it goes, and rebuilds itself if it is deleted or damaged.
package history

import (
	"context"
	"database/sql"
	"os"
	"sync"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/progress"
)

// number is an event's place among all events, counted from 0.
type number int64

// Index is the projection. Its queries are safe for concurrent use.
type Index struct {
	path string
	log  *eventlog.Log

	writing sync.Mutex // guards tip and count, and is taken before mu
	tip     eventlog.Tip
	count   number

	mu   sync.RWMutex // guards the file against being replaced
	db   *sql.DB
	file os.FileInfo

	recent recent
	owners owners
	folded progress.Mark[eventlog.Position]
	repair repair
}

// New returns the index kept at path. It is opened when it is first resumed.
func New(path string, log *eventlog.Log) *Index { return &Index{path: path, log: log} }

// Name names the projection.
func (*Index) Name() string { return "history" }

// Progress is the position of the last commit indexed.
func (x *Index) Progress() *progress.Mark[eventlog.Position] { return &x.folded }

// Resume opens the file and finds its place. One that is damaged, or from
// another version or history, is made anew.
func (x *Index) Resume(ctx context.Context) (eventlog.Position, error) {
	defer x.lock()()
	err := x.open(ctx)
	if damaged(err) {
		err = x.startOver(ctx)
	}
	return x.tip.Position, err
}

// Rebuild replaces the file with an empty one.
func (x *Index) Rebuild(ctx context.Context) error {
	defer x.lock()()
	return x.startOver(ctx)
}

// Close closes the file.
func (x *Index) Close() error {
	x.repair.stop()
	defer x.lock()()
	return x.close()
}

func (x *Index) lock() (unlock func()) {
	x.writing.Lock()
	x.mu.Lock()
	return func() {
		x.mu.Unlock()
		x.writing.Unlock()
	}
}

func (x *Index) close() (err error) {
	if x.db != nil {
		err, x.db = x.db.Close(), nil
	}
	return err
}
