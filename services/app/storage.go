package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/erasure"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/metrics"
)

// Storage is the log and the keys: all that cannot be rebuilt.
type Storage struct {
	Bus     *bus.Bus
	Keys    *keyring.Keyring
	Log     *eventlog.Log
	Witness *eventlog.Witness
	Metrics *metrics.Registry

	// restored is nil unless the stores were filled from a backup.
	restored *backup.Mark
	cleanup  cleanup
}

var errKeysLost = errors.New("the log holds commits, but the stream of keys (" + keyring.Stream + ") is empty, so nothing in it can be read; restore a backup into an empty data folder")

// OpenStorage opens the stores without replaying anything, so it works on a
// damaged log. The caller holds the data folder's lock.
func OpenStorage(ctx context.Context, cfg config.Config, log *slog.Logger) (*Storage, error) {
	s := &Storage{Metrics: metrics.New()}
	if err := s.open(ctx, cfg, log); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Storage) open(ctx context.Context, cfg config.Config, log *slog.Logger) (err error) {
	if err := undoInterruptedErasure(cfg); err != nil {
		return err
	}
	if s.Bus, err = openBus(cfg, log); err != nil {
		return err
	}
	opened, err := openStores(ctx, cfg, s.Bus, &s.cleanup)
	if err != nil {
		return err
	}
	s.restored = opened.restored
	if s.Witness, err = eventlog.OpenWitness(cfg.Data.Head()); err != nil {
		return err
	}
	s.cleanup.add(s.Witness.Close)
	seen, _ := s.Witness.Seen() // whoever confirms the head reports an unreadable one
	if err := opened.checkBackEnd(ctx, cfg, seen.Position); err != nil {
		return err
	}
	if s.Keys, err = openKeyring(ctx, cfg, opened, log); err != nil {
		return err
	}
	macKey := s.Keys.Derive(keyring.CommitMAC)
	shared := !s.Bus.Embedded() || cfg.Storage.EventStoreURL != ""
	options := eventlog.Options{Key: macKey[:], Shared: shared, Admit: cfg.Data.CheckSpace}
	s.Log, err = eventlog.Open(ctx, s.Metrics.Measure(opened.log), options)
	return err
}

// undoInterruptedErasure brings back a key that a crash left deleted but not
// overwritten. The deletion or rotation that is then finished destroys it.
func undoInterruptedErasure(cfg config.Config) error {
	if cfg.Storage.NATS.URL != "" {
		return nil
	}
	if err := erasure.UndoInterrupted(cfg.Data.NATS(), keyring.Stream); err != nil {
		return fmt.Errorf("starting the embedded NATS server in %s: %w", cfg.Data.NATS(), err)
	}
	return nil
}

// Close closes the stores.
func (s *Storage) Close() error { return s.cleanup.run() }

func openKeyring(ctx context.Context, cfg config.Config, opened stores, log *slog.Logger) (*keyring.Keyring, error) {
	inUse, err := opened.keys.HasRoot(ctx)
	if err != nil {
		return nil, err
	}
	if !inUse && opened.head > 0 {
		return nil, errKeysLost
	}
	master, err := findMasterKey(cfg, inUse, log)
	if err != nil {
		return nil, err
	}
	masters, err := withOtherMasters(cfg, master.key)
	if err != nil {
		return nil, err
	}
	keys, err := keyring.Open(ctx, opened.keys, masters)
	if errors.Is(err, keyring.ErrWrongMaster) {
		return nil, fmt.Errorf("the master key in %s is not the one that this data was encrypted with; set APP_KEY or APP_KEY_FILE to the right one. Nothing was changed", master.source)
	} else if err != nil {
		return nil, err
	}
	if err := keys.Preload(ctx); err != nil {
		return nil, err
	}
	if behind := keys.Behind(); behind > 0 {
		log.Warn("some keys are still wrapped by an earlier master key; twofold keys rotate finishes the change", "bundles", behind)
	}
	return keys, nil
}
