package main

import (
	"context"
	"net/http"

	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/audit"
)

type auditVerifyCommand struct {
	dataFlag
	jsonFlag
}

func (v auditVerifyCommand) Run(ctx context.Context, c *console) error {
	var found audit.Verification
	err := v.inspect(ctx, c,
		func(server *client) (err error) {
			found, err = call[audit.Verification](ctx, server, http.MethodGet, "/operator/verify", nil)
			return err
		},
		func(storage *app.Storage) (err error) {
			found, err = audit.Verify(ctx, storage.Log, storage.Keys, storage.Witness)
			return err
		},
	)
	if err != nil {
		return err
	}
	if v.JSON {
		return printJSON(c, found)
	}
	return c.printf("The log is intact: %d commits, %d events (%d erased).\nHead: %s\n", found.Position, found.Events, found.Erased, found.Hash)
}
