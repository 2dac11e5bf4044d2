package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/esdblog"
	"github.com/twofold/twofold/platform/eventlog/natslog"
	"github.com/twofold/twofold/platform/keyring"
)

// stores are the places that hold an instance, opened but not yet looked into.
type stores struct {
	bus  *bus.Bus
	log  eventlog.Backend
	keys *keyring.Store
	// head is read before any key: another node stores its keys before it commits.
	head eventlog.Position
	// restored is nil unless the stores were filled from a backup.
	restored *backup.Mark
}

// openStores takes over the bus, and leaves closing everything to closers.
func openStores(ctx context.Context, cfg config.Config, b *bus.Bus, closers *cleanup) (s stores, err error) {
	s.bus = b
	closers.add(func() error { b.Close(); return nil })
	if s.log, err = openBackend(ctx, cfg, b, closers); err != nil {
		return s, err
	}
	if s.head, err = s.log.Head(ctx); err != nil {
		return s, err
	}
	if s.keys, err = keyring.OpenStore(ctx, b); err != nil {
		return s, err
	}
	s.restored, err = backup.ReadMark(ctx, b)
	return s, err
}

func openBackend(ctx context.Context, cfg config.Config, b *bus.Bus, closers *cleanup) (eventlog.Backend, error) {
	if cfg.Storage.EventStoreURL == "" {
		return natslog.Open(ctx, b.JetStream, b.Replicas)
	}
	backend, err := esdblog.Open(ctx, cfg.Storage.EventStoreURL)
	if err != nil {
		return nil, fmt.Errorf("connecting to EVENTSTORE_URL: %w; check the address and credentials, and that the server is running", err)
	}
	closers.add(backend.Close)
	return backend, nil
}

// backEndOf names the stores that a configuration chooses. The data folder
// keeps these words, so they must not change.
func backEndOf(cfg config.Config) string {
	name := "the embedded NATS server"
	if cfg.Storage.NATS.URL != "" {
		name = "the NATS server at NATS_URL"
	}
	if cfg.Storage.EventStoreURL != "" {
		name += " and EventStoreDB at EVENTSTORE_URL"
	}
	return name
}

var (
	errRestoreUnfinished = errors.New("a restore into this store did not finish; run twofold restore again with the same backup, and it will carry on")
	errLogElsewhere      = errors.New("the log is empty, but " + keyring.Stream + " holds users' keys, so the log is elsewhere or lost; set EVENTSTORE_URL as the other nodes have it, or restore a backup into an empty store. To begin again with nothing, start once with --accept-head=0")
)

// checkBackEnd refuses to begin an empty instance where there has been one.
func (s stores) checkBackEnd(ctx context.Context, cfg config.Config, seen eventlog.Position) error {
	if s.restored != nil && !s.restored.Finished {
		return errRestoreUnfinished
	}
	if s.head > 0 {
		return nil
	}
	last, err := lastBackEnd(cfg.Data)
	switch {
	case err != nil:
		return err
	case seen > 0 && last != "" && last != backEndOf(cfg):
		return fmt.Errorf("the data folder %s belongs to a log of %d commits in %s, but the settings name another back end, %s, whose log is empty; set NATS_URL and EVENTSTORE_URL as they were, or move with twofold backup and twofold restore. Nothing was changed", cfg.Data, seen, last, backEndOf(cfg))
	case seen > 0 || last != "" || cfg.Storage.AcceptHead == 0:
		return nil // the witness speaks for a folder that has been used
	}
	inUse, err := s.keys.HasSubjects(ctx)
	if inUse {
		return errLogElsewhere
	}
	return err
}

func lastBackEnd(data datadir.Dir) (string, error) {
	text, err := os.ReadFile(data.BackEnd())
	if errors.Is(err, os.ErrNotExist) {
		return "", nil
	}
	return strings.TrimSpace(string(text)), err
}

func rememberBackEnd(cfg config.Config) error {
	if last, err := lastBackEnd(cfg.Data); err != nil || last == backEndOf(cfg) {
		return err
	}
	return datadir.Replace(cfg.Data.BackEnd(), []byte(backEndOf(cfg)+"\n"))
}
