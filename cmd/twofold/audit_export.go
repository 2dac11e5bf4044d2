package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"

	"github.com/twofold/twofold/platform/proof"
)

type auditExportCommand struct {
	sourceFlags
	jsonFlag
	File string `arg:"" help:"Where to save it, or - for standard output."`
}

type exportReport struct {
	File    string `json:"file"`
	Commits uint64 `json:"commits"`
}

func (e auditExportCommand) Run(ctx context.Context, c *console) error {
	if e.File == "-" {
		_, err := e.export(ctx, c, c.out)
		return err
	}
	var report exportReport
	err := saveWhole(e.File, func(file io.Writer) (err error) {
		report, err = e.export(ctx, c, file)
		return err
	})
	if err != nil {
		return err
	}
	if e.JSON {
		return printJSON(c, report)
	}
	return c.printf("Exported %s to %s.\n", auditCount(report.Commits, "commit"), e.File)
}

// export checks the chain as it passes, so that a reply cut short is noticed now.
func (e auditExportCommand) export(ctx context.Context, c *console, to io.Writer) (report exportReport, err error) {
	err = e.connect(ctx, c, func(server *client) error {
		signed, err := fetchCheckpoint(ctx, server)
		if err != nil {
			return err
		}
		body, err := server.open(ctx, http.MethodGet, "/api/v1/history/export", nil)
		if err != nil {
			return err
		}
		defer body.Close()
		bar := auditProgress(c, "Exporting", -1)
		found, err := proof.Verify(ctx, io.TeeReader(body, io.MultiWriter(to, bar)), signed.Link)
		report = exportReport{File: e.File, Commits: found.Commits}
		return errors.Join(err, bar.Finish())
	})
	return report, err
}

// saveWhole replaces a file only once all of it is on disk. A device or pipe is
// written directly.
func saveWhole(path string, write func(io.Writer) error) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600) //nolint:gosec // the user names the file
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.partial")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	if err = errors.Join(write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}
