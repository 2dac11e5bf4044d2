// Package history is the projection for questions about the past: a SQLite
// index of every event. It holds IDs and ciphertext only, checks the whole
// chain as it goes, and can be deleted at any time.
package history

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/progress"
)

// An index of any other version is rebuilt, so the schema needs no migrations.
const schemaVersion = 1

const schema = `
CREATE TABLE tip (position INTEGER NOT NULL, hash BLOB NOT NULL);
INSERT INTO tip VALUES (0, zeroblob(32));
CREATE TABLE events (
	id INTEGER PRIMARY KEY, time INTEGER NOT NULL, type TEXT NOT NULL, actor TEXT NOT NULL,
	commit_id BLOB NOT NULL, epoch BLOB NOT NULL, record BLOB NOT NULL
);
CREATE INDEX events_by_type ON events (type);
CREATE INDEX events_by_actor ON events (actor);
CREATE TABLE mentions (subject TEXT NOT NULL, event INTEGER NOT NULL, PRIMARY KEY (subject, event)) WITHOUT ROWID;
CREATE TABLE visits (user INTEGER PRIMARY KEY, time INTEGER NOT NULL);
`

const maxConnections = 4

// errAstray means that the file is not an index of this log.
var errAstray = errors.New("the history index does not match the log")

// Index is the projection. Its queries are safe for concurrent use.
type Index struct {
	path string
	log  *eventlog.Log

	mu sync.RWMutex // guards db against being replaced
	db *sql.DB

	tip    eventlog.Tip
	folded progress.Mark[eventlog.Position]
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
	x.mu.Lock()
	defer x.mu.Unlock()
	err := x.open(ctx)
	if errors.Is(err, errAstray) || corrupt(err) {
		err = x.startOver(ctx)
	}
	return x.tip.Position, err
}

// Rebuild replaces the file with an empty one.
func (x *Index) Rebuild(ctx context.Context) error {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.startOver(ctx)
}

// Close closes the file.
func (x *Index) Close() error {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.close()
}

func (x *Index) close() (err error) {
	if x.db != nil {
		err, x.db = x.db.Close(), nil
	}
	return err
}

func (x *Index) startOver(ctx context.Context) error {
	x.folded.Set(0)
	_ = x.close() // whatever it failed to write is about to be deleted
	for _, suffix := range []string{"-wal", "-shm", ""} {
		if err := os.Remove(x.path + suffix); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return x.open(ctx)
}

func (x *Index) open(ctx context.Context) error {
	if err := x.connect(); err != nil {
		return fmt.Errorf("opening the history index: %w", err)
	}
	var version, tables int
	err := x.db.QueryRowContext(ctx, `SELECT user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version`).Scan(&version, &tables)
	if err == nil && tables == 0 {
		version = schemaVersion
		_, err = x.db.ExecContext(ctx, fmt.Sprintf("BEGIN; %s PRAGMA user_version = %d; COMMIT", schema, version))
	}
	if err != nil {
		return fmt.Errorf("opening the history index: %w", err)
	}
	if version != schemaVersion {
		return errAstray
	}
	return x.locate(ctx)
}

func (x *Index) connect() error {
	if err := x.close(); err != nil && !corrupt(err) {
		return err
	}
	path, err := filepath.Abs(x.path)
	if err != nil {
		return err
	}
	// Created here, because SQLite would let everyone read it.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o600) //nolint:gosec // the operator names the data folder
	if err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	pragmas := url.Values{"_pragma": {"busy_timeout(5000)", "journal_mode(wal)", "synchronous(normal)"}}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: pragmas.Encode()}
	if x.db, err = sql.Open("sqlite", address.String()); err != nil {
		return err
	}
	x.db.SetMaxOpenConns(maxConnections)
	x.db.SetMaxIdleConns(maxConnections)
	return nil
}

func (x *Index) locate(ctx context.Context) error {
	var position eventlog.Position
	var hash []byte
	if err := x.db.QueryRowContext(ctx, `SELECT position, hash FROM tip`).Scan(&position, &hash); err != nil {
		return fmt.Errorf("reading the history index: %w", err)
	}
	if position > x.log.Known() {
		return errAstray
	}
	tip, err := x.log.TipAt(ctx, position)
	if err != nil {
		return err
	}
	if string(tip.Hash[:]) != string(hash) {
		return errAstray
	}
	x.tip = tip
	x.folded.Set(position)
	return nil
}

func corrupt(err error) bool {
	failure, ok := errors.AsType[*sqlite.Error](err)
	const primaryCode = 0xff
	return ok && (failure.Code()&primaryCode == sqlite3.SQLITE_CORRUPT || failure.Code()&primaryCode == sqlite3.SQLITE_NOTADB)
}
