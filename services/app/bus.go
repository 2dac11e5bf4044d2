package app

import (
	"log/slog"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/config"
)

func openBus(cfg config.Config, log *slog.Logger) (*bus.Bus, error) {
	if cfg.Storage.NATS.URL != "" {
		return cfg.Storage.NATS.Dial()
	}
	return embedded.Server{Dir: cfg.Data.NATS(), Log: log, Door: cfg.Feed.Door}.Start()
}
