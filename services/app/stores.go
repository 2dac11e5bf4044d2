package app

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/config"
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

func openBus(cfg config.Config, log *slog.Logger) (*bus.Bus, error) {
	if cfg.Storage.NATS.URL != "" {
		return cfg.Storage.NATS.Dial()
	}
	return embedded.Server{Dir: cfg.Data.NATS(), Log: log, Door: cfg.Feed.Door}.Start()
}
