package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/twofold/twofold/projections/history"
)

// sourceFlags name an instance by its data folder, or by its address.
type sourceFlags struct {
	dataFlag
	URL   string `placeholder:"URL" help:"Ask this server instead of using --data."`
	Token string `placeholder:"TOKEN" help:"An administrator's or auditor's token, for --url."`
}

// AfterApply settles which of the two is meant. What is typed outranks the
// environment, where an address and a token may stay set for other commands.
func (f *sourceFlags) AfterApply(line *kong.Context) error {
	if typed(line, "data") && !typed(line, "url") {
		f.URL = ""
	}
	address, err := url.Parse(f.URL)
	switch {
	case f.URL == "" && !typed(line, "url") && !typed(line, "token"):
		return nil
	case err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https"):
		return errors.New("--url must be the server's whole address, such as https://twofold.example.org")
	case f.Token == "":
		return errors.New("--url needs an administrator's or auditor's token, in TWOFOLD_TOKEN or --token")
	}
	return nil
}

func (f sourceFlags) connect(ctx context.Context, c *console, use func(*client) error) error {
	if f.URL == "" {
		return f.operate(ctx, c, use)
	}
	return use(f.server())
}

func (f sourceFlags) server() *client { return remote(f.URL, strings.TrimSpace(f.Token)) }

// askHistory is call for a GET that waits while the history index is being built,
// as it is after a restore or an upgrade.
func askHistory[T any](ctx context.Context, c *console, server *client, path string, query url.Values) (T, error) {
	for told := false; ; told = true {
		answer, err := call[T](ctx, server, http.MethodGet, path, query)
		if err == nil || err.Error() != history.ErrBehind.Message {
			return answer, err
		}
		if !told {
			_, _ = fmt.Fprintln(c.err, "Waiting for history to be indexed.")
		}
		if err := pause(ctx); err != nil {
			return answer, err
		}
	}
}

func pause(ctx context.Context) error {
	select {
	case <-time.After(time.Second):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
