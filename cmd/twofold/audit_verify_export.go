package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/proof"
	"github.com/twofold/twofold/platform/textfile"
)

func (v auditVerifyCommand) verifyExport(ctx context.Context, c *console) error {
	checkpoint, err := v.openCheckpoint()
	if err != nil {
		return err
	}
	export, size := os.Stdin, int64(-1)
	if *v.Export != "-" {
		if export, err = os.Open(*v.Export); err != nil {
			return fmt.Errorf("--export: %w", err)
		}
		defer func() { _ = export.Close() }() // it was only read
	}
	if info, err := export.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		size = info.Size()
	}
	bar := progressBar(c, "Verifying", size)
	report, err := proof.Verify(ctx, io.TeeReader(export, bar), checkpoint)
	if err := errors.Join(err, bar.Finish()); err != nil {
		return err
	}
	if v.JSON {
		return printJSON(c, report)
	}
	return printProof(c, report)
}

func printProof(c *console, report proof.Report) error {
	if report.Checkpoint.Position == 0 {
		return c.printf("The checkpoint is of an empty log, so it proves nothing about the export's %s.\n", count(report.Commits, "commit"))
	}
	after := "Nothing lies after it."
	if report.After > 0 {
		after = fmt.Sprintf("After it: %s, which this checkpoint does not prove.", count(report.After, "commit"))
	}
	return c.printf("The export is intact up to the checkpoint: position %d, written %s.\n%s\n", report.Checkpoint.Position, report.Time.Format(time.RFC3339), after)
}

func (v auditVerifyCommand) openCheckpoint() (eventlog.Link, error) {
	key := *v.Key
	if info, err := os.Stat(key); err == nil && !info.IsDir() {
		if key, err = readProofText(key); err != nil {
			return eventlog.Link{}, fmt.Errorf("--key: %w", err)
		}
	}
	checkpoint, err := readProofText(*v.Checkpoint)
	if err != nil {
		return eventlog.Link{}, fmt.Errorf("--checkpoint: %w", err)
	}
	link, err := proof.Open(checkpoint, key)
	switch {
	case errors.Is(err, proof.ErrBadKey):
		err = fmt.Errorf("--key: %w, or a file that holds it", err)
	case errors.Is(err, proof.ErrBadCheckpoint):
		err = fmt.Errorf("--checkpoint: %w", err)
	}
	return link, err
}

// readProofText reads a small file as an editor or a shell may have saved it.
func readProofText(path string) (string, error) {
	file, err := os.Open(path) //nolint:gosec // the user names the file
	if err != nil {
		return "", err
	}
	raw, err := io.ReadAll(io.LimitReader(file, maxProofText))
	if err := errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	return textfile.Decode(raw)
}
