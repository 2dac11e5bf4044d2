package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/services/app"
)

// The folder may be held by another command, or by a server that is starting.
const (
	folderPatience = time.Minute
	folderRetry    = 100 * time.Millisecond
)

// operate calls use with a client that acts as the operator: on the running
// server, or else on one started in this process for the purpose.
func (f dataFlag) operate(ctx context.Context, c *console, use func(*client) error) error {
	return f.reach(ctx, c, use, func(cfg config.Config) error {
		socket := newPipeListener()
		options := c.appOptions(cfg)
		options.OperatorSocket = socket
		running, err := app.Start(ctx, options)
		if err != nil {
			return err
		}
		return errors.Join(use(dialling(socket.dial)), running.Stop(ctx))
	})
}

// inspect is operate for work that needs only the stores, and so can be done on
// a log that a server would refuse.
func (f dataFlag) inspect(ctx context.Context, c *console, online func(*client) error, offline func(*app.Storage) error) error {
	return f.reach(ctx, c, online, func(cfg config.Config) (err error) {
		unlock, err := cfg.Data.Lock()
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, unlock()) }()
		storage, err := app.OpenStorage(ctx, cfg, c.logger(cfg))
		if err != nil {
			return err
		}
		return errors.Join(offline(storage), storage.Close())
	})
}

func (f dataFlag) reach(ctx context.Context, c *console, online func(*client) error, offline func(config.Config) error) error {
	cfg, err := f.config(c)
	if err != nil {
		return err
	}
	if !cfg.Data.Exists() && cfg.Storage.NATS.URL == "" {
		return fmt.Errorf("there is no Twofold data in %s; name the server's folder with --data", cfg.Data)
	}
	for deadline := time.Now().Add(folderPatience); ; {
		if conn, err := cfg.Data.Dial(ctx); err == nil {
			return errors.Join(conn.Close(), online(dialling(cfg.Data.Dial)))
		}
		if err := offline(cfg); !errors.Is(err, datadir.ErrInUse) || time.Now().After(deadline) {
			return err
		}
		select {
		case <-time.After(folderRetry):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
