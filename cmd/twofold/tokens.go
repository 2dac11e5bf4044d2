package main

import (
	"context"
	"net/http"
	"net/url"
	"strconv"
)

type tokensCommand struct {
	Purge tokensPurgeCommand `cmd:"" help:"Forget dead tokens; with neither flag, both kinds."`
}

type tokensPurgeCommand struct {
	dataFlag
	jsonFlag
	Revoked bool `help:"Purge the revoked ones."`
	Expired bool `help:"Purge the expired ones."`
}

func (p tokensPurgeCommand) Run(ctx context.Context, c *console) error {
	kinds := url.Values{"revoked": {strconv.FormatBool(p.Revoked || !p.Expired)}, "expired": {strconv.FormatBool(p.Expired || !p.Revoked)}}
	return p.operate(ctx, c, func(server *client) error {
		report, err := call[struct {
			Purged int `json:"purged"`
		}](ctx, server, http.MethodPost, "/operator/tokens/purge", kinds)
		if err != nil {
			return err
		}
		if p.JSON {
			return printJSON(c, report)
		}
		return c.printf("Tokens purged: %d\n", report.Purged)
	})
}
