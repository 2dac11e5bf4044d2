package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// Restored is what a restore did.
type Restored struct {
	backup.Summary
	// MasterKey names where the key that now opens the data is.
	MasterKey string `json:"master_key"`
}

// Restore fills an empty instance from a backup, with the same positions and
// hashes. It writes nothing until it has checked the whole file. After a later
// failure the store is marked as unfinished: no server starts on it, and
// restoring the same backup again carries on.
func Restore(ctx context.Context, cfg config.Config, file backup.File, log *slog.Logger) (done Restored, err error) {
	r := &restoration{cfg: cfg, file: file}
	if err := r.requireUnusedFolder(); err != nil {
		return done, err
	}
	if r.contents, err = file.Read(ctx, backup.Visitor{}); err != nil {
		return done, fmt.Errorf("%w. Nothing was written", err)
	}
	defer func() { err = errors.Join(err, r.cleanup.run()) }()
	if err := r.open(ctx, log); err != nil {
		return done, err
	}
	if err := r.requireEmptyStores(ctx); err != nil {
		return done, err
	}
	master, err := r.masterKey(log)
	if err != nil {
		return done, err
	}
	if err := r.load(ctx, master.key); eventlog.Unreadable(err) {
		return done, fmt.Errorf("the restore cannot be finished: %w. Empty the target and begin again", err)
	} else if err != nil {
		return done, fmt.Errorf("the restore is unfinished: %w. No server will start on it; run this again, and it will carry on", err)
	}
	return Restored{Summary: r.contents.Summary, MasterKey: master.source}, nil
}

type restoration struct {
	cfg      config.Config
	file     backup.File
	contents backup.Contents
	stores
	cleanup cleanup
}

func notEmpty(format string, args ...any) error {
	return fmt.Errorf("the target is not empty: %s. Restore into an empty data folder and an empty store. Nothing was written", fmt.Sprintf(format, args...))
}

func (r *restoration) requireUnusedFolder() error {
	if _, err := os.Stat(r.cfg.Data.Head()); err != nil {
		return nil //nolint:nilerr // locking the folder says what else is wrong with it
	}
	witness, err := eventlog.OpenWitness(r.cfg.Data.Head())
	if err != nil {
		return err
	}
	seen, err := witness.Seen()
	if err == nil && seen.Position > 0 {
		err = notEmpty("the data folder %s belongs to a log of %d commits", r.cfg.Data, seen.Position)
	}
	return cmp.Or(err, witness.Close())
}

func (r *restoration) open(ctx context.Context, log *slog.Logger) error {
	unlock, err := r.cfg.Data.Lock()
	if err != nil {
		return err
	}
	r.cleanup.add(unlock)
	if err := undoInterruptedErasure(r.cfg); err != nil {
		return err
	}
	connect := embedded.Server{Dir: r.cfg.Data.NATS(), Log: log}.StartUnsynced
	if r.cfg.Storage.NATS.URL != "" {
		connect = r.cfg.Storage.NATS.Dial
	}
	b, err := connect()
	if err == nil {
		r.stores, err = openStores(ctx, r.cfg, b, &r.cleanup)
	}
	return err
}

func (r *restoration) requireEmptyStores(ctx context.Context) error {
	unfinished := r.restored != nil && !r.restored.Finished
	switch {
	case r.head > 0 && !unfinished:
		return notEmpty("its log, in %s, holds %d commits", backEndOf(r.cfg), r.head)
	case r.head > 0 && r.restored.Head != r.contents.Link:
		return notEmpty("it holds the unfinished restore of another backup")
	}
	// They may be all that opens a log which is kept elsewhere.
	if hasKeys, err := r.keys.HasSubjects(ctx); err != nil {
		return err
	} else if hasKeys && !unfinished {
		return notEmpty("%s holds users' keys", keyring.Stream)
	}
	return requireNoServers(ctx, r.bus, r.cfg.Data)
}

// masterKey is the one that the target has been given, or else the backup's.
func (r *restoration) masterKey(log *slog.Logger) (masterKey, error) {
	if r.cfg.Storage.MasterKey == nil {
		err := datadir.WriteNew(r.cfg.Data.MasterKey(), []byte(keyring.FormatMaster(r.contents.Master)+"\n"))
		if err != nil && !errors.Is(err, os.ErrExist) {
			return masterKey{}, fmt.Errorf("writing the master key: %w", err)
		}
	}
	return findMasterKey(r.cfg, true, log)
}
