package main

import (
	"log/slog"

	"github.com/twofold/twofold/platform/config"
)

func (c *console) logger(cfg config.Config) *slog.Logger {
	options := &slog.HandlerOptions{Level: cfg.LogLevel}
	if cfg.Operations.JSONLogs {
		return slog.New(slog.NewJSONHandler(c.err, options))
	}
	return slog.New(slog.NewTextHandler(c.err, options))
}
