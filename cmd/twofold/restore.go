package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/services/app"
)

type restoreCommand struct {
	dataFlag
	jsonFlag
	File     string `arg:"" help:"The backup."`
	Identity string `env:"BACKUP_IDENTITY" placeholder:"FILE" help:"Decrypt with the age private key in this file, instead of BACKUP_PASSPHRASE."`
	Check    bool   `help:"Only check that the backup opens and is whole."`
}

// Help is the rest of the command's help.
func (restoreCommand) Help() string {
	return "Set BACKUP_PASSPHRASE or BACKUP_PASSPHRASE_FILE, or pass --identity. Set NATS_URL and EVENTSTORE_URL as the server will have them."
}

func (r restoreCommand) Run(ctx context.Context, c *console) error {
	cfg, err := r.config(c)
	if err != nil {
		return err
	}
	identities, err := backup.Identities(cfg.Operations.BackupPassphrase, r.Identity)
	if err != nil {
		return err
	}
	limitMemory(c)
	file, err := backup.Open(r.File, identities)
	if err != nil {
		return err
	}
	if r.Check {
		return r.check(ctx, c, file)
	}
	done, err := app.Restore(ctx, cfg, file, c.logger(cfg))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.err, "Warning: whatever happened after %s is undone. Deleted users and accounts are back, revoked tokens, shares and old passwords work again, and HOTP counters have gone back. Repeat those deletions and revocations.\n", done.Taken.Format(time.RFC3339))
	if r.JSON {
		return errors.Join(err, printJSON(c, done))
	}
	return errors.Join(err, c.printf("Restored %sThe master key is in %s.\n", describeBackup(done.Summary), done.MasterKey))
}

func (r restoreCommand) check(ctx context.Context, c *console, file backup.File) error {
	contents, err := file.Read(ctx, backup.Visitor{})
	if err != nil {
		return err
	}
	if r.JSON {
		return printJSON(c, contents.Summary)
	}
	return c.printf("The backup of %s is whole: %s", contents.Taken.Format(time.RFC3339), describeBackup(contents.Summary))
}
