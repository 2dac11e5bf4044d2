package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/twofold/twofold/platform/backup"
)

// streamingMemory is where the collector tries to hold a backup or a restore.
// What it frees is mostly the embedded server's cache of the log.
const streamingMemory = 128 << 20

func limitMemory(c *console) {
	if c.env["GOMEMLIMIT"] == "" {
		debug.SetMemoryLimit(streamingMemory)
	}
}

type backupCommand struct {
	dataFlag
	jsonFlag
	File      string   `arg:"" help:"The file to write. It must not exist."`
	Recipient []string `env:"BACKUP_RECIPIENT" placeholder:"KEY" help:"Encrypt to this age public key, or to those in this file, instead of BACKUP_PASSPHRASE."`
}

// Help is the rest of the command's help.
func (backupCommand) Help() string {
	return "Set BACKUP_PASSPHRASE or BACKUP_PASSPHRASE_FILE, or pass --recipient. Whoever can open the file has every secret. The server may be running."
}

func (b backupCommand) Run(ctx context.Context, c *console) error {
	cfg, err := b.config(c)
	if err != nil {
		return err
	}
	if b.File == "-" {
		return errors.New("a backup is read back before it counts, so it cannot go to standard output; name a file")
	}
	recipients, err := backup.Recipients(cfg.Operations.BackupPassphrase, b.Recipient)
	if err != nil {
		return err
	}
	limitMemory(c)
	summary, err := backup.Create(ctx, b.File, recipients, func(plain io.Writer) error {
		return b.operate(ctx, c, func(server *client) error { return server.download(ctx, "/operator/backup", plain) })
	})
	if err != nil {
		return fmt.Errorf("no backup was made: %w", err)
	}
	if b.JSON {
		return printJSON(c, summary)
	}
	return c.printf("Wrote and verified %s: %s", b.File, describeBackup(summary))
}

func describeBackup(s backup.Summary) string {
	text := fmt.Sprintf("%s, %s, %s.\nHead: %s\n", count(s.Position, "commit"), count(s.Keys, "key"), count(s.Icons, "icon"), s.Hash)
	if s.LostIcons > 0 {
		text += fmt.Sprintf("Icons whose picture was already lost: %d.\n", s.LostIcons)
	}
	return text
}
