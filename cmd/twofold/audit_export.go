package main

import (
	"context"
	"errors"
	"io"
	"net/http"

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
	return c.printf("Exported %s to %s.\n", count(report.Commits, "commit"), e.File)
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
		bar := progressBar(c, "Exporting", -1)
		found, err := proof.Verify(ctx, io.TeeReader(body, io.MultiWriter(to, bar)), signed.Link)
		report = exportReport{File: e.File, Commits: found.Commits}
		return errors.Join(err, bar.Finish())
	})
	return report, err
}
