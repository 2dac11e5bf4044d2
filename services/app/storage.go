package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/natslog"
	"github.com/twofold/twofold/platform/keyring"
)

// Storage is the log and the keys: all that cannot be rebuilt.
type Storage struct {
	Bus     *bus.Bus
	Keys    *keyring.Keyring
	Log     *eventlog.Log
	Witness *eventlog.Witness

	cleanup cleanup
}

var errKeysLost = errors.New("the log holds commits, but the stream of keys (" + keyring.Stream + ") is empty, so nothing in it can be read; restore a backup into an empty data folder")

// OpenStorage opens the stores without replaying anything, so it works on a
// damaged log. The caller holds the data folder's lock.
func OpenStorage(ctx context.Context, cfg config.Config, log *slog.Logger) (*Storage, error) {
	s := new(Storage)
	if err := s.open(ctx, cfg, log); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Storage) open(ctx context.Context, cfg config.Config, log *slog.Logger) (err error) {
	if s.Bus, err = openBus(cfg, log); err != nil {
		return err
	}
	s.cleanup.add(func() error { s.Bus.Close(); return nil })
	backend, err := natslog.Open(ctx, s.Bus.JetStream, s.Bus.Replicas)
	if err != nil {
		return err
	}
	if s.Keys, err = openKeyring(ctx, cfg, s.Bus, backend, log); err != nil {
		return err
	}
	macKey := s.Keys.Derive("commit MAC")
	options := eventlog.Options{Key: macKey[:], Shared: !s.Bus.Embedded(), Admit: cfg.Data.CheckSpace}
	if s.Log, err = eventlog.Open(ctx, backend, options); err != nil {
		return err
	}
	if s.Witness, err = eventlog.OpenWitness(cfg.Data.Head()); err != nil {
		return err
	}
	s.cleanup.add(s.Witness.Close)
	return nil
}

// Close closes the stores.
func (s *Storage) Close() error { return s.cleanup.run() }

func openKeyring(ctx context.Context, cfg config.Config, b *bus.Bus, backend eventlog.Backend, log *slog.Logger) (*keyring.Keyring, error) {
	// The head is read first: another node stores its keys before it commits.
	head, err := backend.Head(ctx)
	if err != nil {
		return nil, err
	}
	store, err := keyring.OpenStore(ctx, b)
	if err != nil {
		return nil, err
	}
	inUse, err := store.HasRoot(ctx)
	if err != nil {
		return nil, err
	}
	if !inUse && head > 0 {
		return nil, errKeysLost
	}
	master, err := findMasterKey(cfg, inUse, log)
	if err != nil {
		return nil, err
	}
	keys, err := keyring.Open(ctx, store, append([]keyring.Key{master.key}, cfg.Storage.PreviousKeys...))
	if errors.Is(err, keyring.ErrWrongMaster) {
		return nil, fmt.Errorf("the master key in %s is not the one that this data was encrypted with; set APP_KEY or APP_KEY_FILE to the right one. Nothing was changed", master.source)
	} else if err != nil {
		return nil, err
	}
	if err := keys.Preload(ctx); err != nil {
		log.Warn("the keys could not be read all at once, so start-up will be slower", "cause", err)
	}
	return keys, nil
}
