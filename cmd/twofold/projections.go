package main

import (
	"context"
	"net/http"
)

type projectionsCommand struct {
	Rebuild rebuildCommand `cmd:"" help:"Fold every read model again from the log."`
}

type rebuildCommand struct {
	dataFlag
	jsonFlag
}

func (r rebuildCommand) Run(ctx context.Context, c *console) error {
	return r.operate(ctx, c, func(server *client) error {
		report, err := call[struct {
			Position uint64 `json:"position"`
		}](ctx, server, http.MethodPost, "/operator/projections/rebuild", nil)
		if err != nil {
			return err
		}
		if r.JSON {
			return printJSON(c, report)
		}
		return c.printf("Rebuilt the state, history and feed up to position %d.\n", report.Position)
	})
}
