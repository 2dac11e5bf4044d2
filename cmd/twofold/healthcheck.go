package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/twofold/twofold/platform/config"
)

const healthcheckTimeout = 5 * time.Second

type healthcheckCommand struct {
	Listen string `env:"LISTEN" default:"${listen}" placeholder:"HOST:PORT" help:"Where the server listens (${default})."`
	URL    string `placeholder:"URL" help:"The server's address, instead of --listen."`
	Ready  bool   `help:"Ask whether it can serve, not only whether it runs."`
}

func (h healthcheckCommand) Run(ctx context.Context, c *console) error {
	cfg, err := config.Read(config.Environment{"LISTEN": h.Listen})
	if err != nil {
		return err
	}
	host, port, _ := net.SplitHostPort(cfg.Listen) // config has checked it
	if ip := net.ParseIP(host); host == "" || ip.IsUnspecified() {
		host = "127.0.0.1"
	}
	probe := "up"
	if h.Ready {
		probe = "ready"
	}
	ctx, cancel := context.WithTimeout(ctx, healthcheckTimeout)
	defer cancel()
	reply, err := remote(cmp.Or(h.URL, "http://"+net.JoinHostPort(host, port)), "").open(ctx, http.MethodGet, "/"+probe, nil)
	if err != nil {
		return fmt.Errorf("not %s: %w", probe, err)
	}
	return errors.Join(reply.Close(), c.printf("%s\n", probe))
}
