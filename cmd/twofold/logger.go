package main

import (
	"log/slog"

	"github.com/twofold/twofold/platform/config"
)

func (c *console) logger(cfg config.Config) *slog.Logger {
	return slog.New(slog.NewTextHandler(c.err, &slog.HandlerOptions{Level: cfg.LogLevel}))
}
