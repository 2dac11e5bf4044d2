package main

import (
	"context"
	"errors"
	"net/http"

	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/audit"
)

type auditVerifyCommand struct {
	dataFlag
	jsonFlag
	Export     *string `and:"offline" placeholder:"FILE" help:"Check this export (- for standard input) instead of --data. Needs no server and no master key."`
	Checkpoint *string `and:"offline" placeholder:"FILE" help:"The checkpoint that the export must lead to."`
	Key        *string `and:"offline" placeholder:"PUBLIC_KEY" help:"The verifier key, or a file that holds it."`
}

func (v auditVerifyCommand) Run(ctx context.Context, c *console) error {
	if v.Export != nil { // even if empty, or a script's unset variable would check ./data instead
		return v.verifyExport(ctx, c)
	}
	var found audit.Verification
	bar := spinner(c, "Verifying")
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
	if err := errors.Join(err, bar.Finish()); err != nil {
		return err
	}
	if v.JSON {
		return printJSON(c, found)
	}
	return c.printf("The log is intact: %s, %s (%d erased).\nHead: %s\n", count(found.Position, "commit"), count(found.Events, "event"), found.Erased, found.Hash)
}
