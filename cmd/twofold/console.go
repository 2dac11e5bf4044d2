package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"text/tabwriter"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/services/app"
)

// console is what a command's Run gets, beside a context.
type console struct {
	env      config.Environment
	out, err io.Writer
}

func (c *console) printf(format string, args ...any) error {
	_, err := fmt.Fprintf(c.out, format, args...)
	return err
}

func printJSON[T any](c *console, report T) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// table aligns columns that tabs separate, once it is flushed.
func (c *console) table() *tabwriter.Writer { return tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0) }

func (c *console) complain(err error) {
	_, _ = fmt.Fprintln(c.err, "twofold:", strings.ReplaceAll(err.Error(), "\n", "\ntwofold: "))
}

func (c *console) logger(cfg config.Config) *slog.Logger {
	options := &slog.HandlerOptions{Level: cfg.LogLevel}
	if cfg.Operations.JSONLogs {
		return slog.New(slog.NewJSONHandler(c.err, options))
	}
	return slog.New(slog.NewTextHandler(c.err, options))
}

func (c *console) appOptions(cfg config.Config) app.Options {
	return app.Options{Config: cfg, Version: app.Version(buildVersion()), Log: c.logger(cfg)}
}
