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

	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
)

// An index of any other version is rebuilt, so the schema needs no migrations.
const schemaVersion = 2

// Events are numbered from 0 with no gaps; a commit holds those from first up
// to, but not including, next. The large tables only grow at
// their ends, which is what makes indexing cheap.
const schema = `
CREATE TABLE tip (position INTEGER NOT NULL, hash BLOB NOT NULL, blocks INTEGER NOT NULL);
INSERT INTO tip VALUES (0, zeroblob(32), 0);
CREATE TABLE commits (position INTEGER PRIMARY KEY, first INTEGER NOT NULL, next INTEGER NOT NULL, time INTEGER NOT NULL);
CREATE INDEX commits_by_time ON commits (time);
CREATE TABLE events (number INTEGER PRIMARY KEY, row BLOB NOT NULL);
CREATE TABLE postings (key INTEGER PRIMARY KEY, offsets BLOB NOT NULL);
CREATE TABLE owners (event INTEGER PRIMARY KEY, account INTEGER NOT NULL, owner INTEGER NOT NULL, since INTEGER NOT NULL);
CREATE TABLE visits (user INTEGER PRIMARY KEY, time INTEGER NOT NULL);
`

const maxConnections = 4

func (x *Index) startOver(ctx context.Context) error {
	x.tip, x.count = eventlog.Tip{}, 0
	x.folded.Set(0)
	_ = x.close() // whatever it failed to write is about to be deleted
	for _, suffix := range []string{"-wal", "-shm", ""} {
		if err := os.Remove(x.path + suffix); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return x.open(ctx)
}

// open leaves the index closed if it fails, so that none of it is half loaded.
func (x *Index) open(ctx context.Context) (err error) {
	defer func() {
		if err != nil {
			_ = x.close() // nothing was written
		}
	}()
	if err := x.connect(); err != nil {
		return fmt.Errorf("opening the history index: %w", err)
	}
	var version, tables int
	err = x.db.QueryRowContext(ctx, `SELECT user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version`).Scan(&version, &tables)
	if err == nil && tables == 0 {
		version = schemaVersion
		_, err = x.db.ExecContext(ctx, fmt.Sprintf("BEGIN; %s PRAGMA user_version = %d; COMMIT", schema, version))
	}
	if err != nil {
		return fmt.Errorf("opening the history index: %w", err)
	}
	if version != schemaVersion {
		return errDamaged
	}
	return x.locate(ctx)
}

func (x *Index) connect() error {
	if err := x.close(); err != nil && !damaged(err) {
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
	x.file, err = file.Stat()
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	pragmas := url.Values{"mode": {"rw"}, "_pragma": {"busy_timeout(5000)", "journal_mode(wal)", "synchronous(normal)"}}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: pragmas.Encode()}
	if x.db, err = sql.Open("sqlite", address.String()); err != nil {
		return err
	}
	x.db.SetMaxOpenConns(maxConnections)
	x.db.SetMaxIdleConns(maxConnections)
	return nil
}

// locate finds the index's place in the log, and loads what it keeps in memory.
func (x *Index) locate(ctx context.Context) error {
	var position eventlog.Position
	var hash []byte
	var blocks, count number
	r := reader{ctx: ctx, Index: x}
	err := r.one(`SELECT position, hash, blocks, (SELECT coalesce(max(number) + 1, 0) FROM events) FROM tip`, nil, &position, &hash, &blocks, &count)
	if err != nil {
		return fmt.Errorf("reading the history index: %w", err)
	}
	if position > x.log.Known() {
		return errDamaged
	}
	tip, err := x.log.TipAt(ctx, position)
	if err != nil {
		return err
	}
	end, err := r.endOf(position)
	if err != nil {
		return err
	}
	if string(tip.Hash[:]) != string(hash) || end != count || blocks < 0 || blocks > count/blockSize {
		return errDamaged
	}
	if err := errors.Join(x.owners.load(r), x.loadRecent(r, blocks*blockSize, count)); err != nil {
		return err
	}
	x.tip, x.count = tip, count
	x.folded.Set(position)
	return nil
}

func (x *Index) loadRecent(r reader, from, to number) error {
	x.recent.blocks = nil
	next := from
	err := r.events(`number >= ?`, []any{from}, func(sealed envelope.Envelope) error {
		recorded, err := sealed.Public()
		if err == nil {
			x.recent.add(next, x.termsOf(recorded))
			next++
		}
		return err
	})
	if err == nil && next != to {
		return errDamaged
	}
	return err
}

// present notices a file that was deleted or replaced, which SQLite would go on
// using through its open descriptors.
func (x *Index) present() error {
	file, err := os.Stat(x.path)
	if errors.Is(err, os.ErrNotExist) || (err == nil && !os.SameFile(file, x.file)) {
		return errDamaged
	}
	return err
}
