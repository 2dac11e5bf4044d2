package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/app/demo"
)

type demoCommand struct {
	Listen string `env:"LISTEN" default:"${listen}" placeholder:"HOST:PORT" help:"Where to listen (${default})."`
}

func (d demoCommand) Run(ctx context.Context, c *console) (err error) {
	// Closing the terminal must not leave the folder behind.
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	folder, err := os.MkdirTemp("", "twofold-demo-")
	if err != nil {
		return fmt.Errorf("cannot make a temporary folder: %w; set TMPDIR to one that can be written to", err)
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	// No other variable is passed on, so that nothing real can be reached.
	cfg, err := config.Read(config.Environment{"DATA_DIR": folder, "LISTEN": d.Listen, "APP_SUBDIRECTORY": c.env["APP_SUBDIRECTORY"]})
	if err != nil {
		return err
	}
	// What a first start logs, such as the setup link, does not apply here.
	var level slog.LevelVar
	level.Set(slog.LevelError + 1)
	logger := slog.New(slog.NewTextHandler(c.err, &slog.HandlerOptions{Level: &level}))
	running, password, err := demo.Start(ctx, app.Options{Config: cfg, Version: app.Version(buildVersion()), Log: logger})
	if err != nil {
		return err
	}
	level.Set(slog.LevelWarn)
	const welcome = "This is a demo. Everything in it is made up, and is deleted when you stop it with Ctrl+C.\n\n" +
		"Sign in with the password %s as one of:\n%s\n"
	if err := c.printf(welcome, password, demo.Guide); err != nil {
		return errors.Join(err, running.Stop(ctx))
	}
	return c.serveUntilStopped(ctx, running)
}
