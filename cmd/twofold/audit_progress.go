package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// auditProgress shows how many bytes have been written to it. A total of -1 is
// unknown.
func auditProgress(c *console, doing string, total int64) *progressbar.ProgressBar {
	return auditBar(c, doing, total, progressbar.OptionShowBytes(true), progressbar.OptionShowCount())
}

// auditSpinner shows only that work is going on, and for how long.
func auditSpinner(c *console, doing string) *progressbar.ProgressBar { return auditBar(c, doing, -1) }

// auditBar draws on standard error, if that is a terminal.
func auditBar(c *console, doing string, total int64, options ...progressbar.Option) *progressbar.ProgressBar {
	screen := io.Discard
	if file, isFile := c.err.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		screen = file
	}
	return progressbar.NewOptions64(total, append(options,
		progressbar.OptionSetWriter(screen),
		progressbar.OptionSetDescription(doing),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)...)
}
