package main

import (
	"context"
	"errors"

	"github.com/twofold/twofold/services/app"
)

type serveCommand struct {
	dataFlag
	Listen         string `env:"LISTEN" default:"${listen}" placeholder:"HOST:PORT" help:"Where to listen (${default})."`
	AcceptHead     string `env:"ACCEPT_HEAD" placeholder:"POSITION" help:"Carry on from a log that was cut short and now ends here."`
	AcceptLostKeys string `env:"ACCEPT_LOST_KEYS" placeholder:"CODE" help:"Record as deleted those whose keys are gone. The refusal to start gives the code."`
	ReleaseURL     string `env:"RELEASE_URL" placeholder:"URL" help:"Where the version check asks for the latest release."`
}

// Help is the rest of the command's help.
func (serveCommand) Help() string {
	return "It needs no settings. Before others use it, set APP_URL to the address that they open. docs/configuration.md lists the other variables."
}

func (s serveCommand) Run(ctx context.Context, c *console) error {
	c.env["LISTEN"], c.env["ACCEPT_HEAD"] = s.Listen, s.AcceptHead
	c.env["ACCEPT_LOST_KEYS"], c.env["RELEASE_URL"] = s.AcceptLostKeys, s.ReleaseURL
	cfg, err := s.config(c)
	if err != nil {
		return err
	}
	running, err := app.Start(ctx, c.appOptions(cfg))
	if err != nil {
		return err
	}
	return c.serveUntilStopped(ctx, running)
}

func (c *console) serveUntilStopped(ctx context.Context, running *app.App) error {
	err := c.printf("Twofold is ready at %s (listening on %s)\n", running.Site.Link(""), running.Address)
	if err == nil {
		select {
		case <-ctx.Done():
		case err = <-running.Failed():
		}
	}
	return errors.Join(err, running.Stop(ctx))
}
