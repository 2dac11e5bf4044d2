package main

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/services/rotation"
)

type keysCommand struct {
	Rotate rotateCommand `cmd:"" help:"Rewrap every key under a new master key."`
}

type rotateCommand struct {
	dataFlag
	jsonFlag
}

// Help is the rest of the command's help.
func (rotateCommand) Help() string {
	return "A generated master.key is replaced. With APP_KEY, first restart every node with the new key there, and the old one in APP_PREVIOUS_KEYS."
}

func (r rotateCommand) Run(ctx context.Context, c *console) error {
	cfg, err := r.config(c)
	if err != nil {
		return err
	}
	// A running server may not have been given the key that this command has.
	query := url.Values{}
	if key := cfg.Storage.MasterKey; key != nil {
		query.Set("master", string(keyring.FingerprintOf(*key)))
	}
	return r.operate(ctx, c, func(server *client) error {
		report, err := call[rotation.Report](ctx, server, http.MethodPost, "/operator/keys/rotate", query)
		if err != nil {
			return err
		}
		if r.JSON {
			return printJSON(c, report)
		}
		return c.printf("%s", describeRotation(report))
	})
}

func describeRotation(report rotation.Report) string {
	text := fmt.Sprintf("Bundles of keys rewrapped: %d. None is left under an earlier master key.\n", report.Rewrapped)
	if report.Unreadable > 0 {
		text = fmt.Sprintf("Bundles of keys rewrapped: %d. Left alone, because no master key given opens them: %d.\n", report.Rewrapped, report.Unreadable)
	}
	if report.File != "" {
		text += "The new master key is in " + report.File + ": keep a copy, and destroy your copies of the old one.\n"
	} else {
		text += "Remove APP_PREVIOUS_KEYS, restart every node, and destroy your copies of the old key.\n"
	}
	return text + "Earlier backups still hold the old key. Take a new one.\n"
}
