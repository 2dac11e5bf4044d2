package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressBar shows how many bytes have been written to it. A total of -1 is
// unknown.
func progressBar(c *console, doing string, total int64) *progressbar.ProgressBar {
	return newBar(c, doing, total, progressbar.OptionShowBytes(true), progressbar.OptionShowCount())
}

// spinner shows only that work is going on, and for how long.
func spinner(c *console, doing string) *progressbar.ProgressBar { return newBar(c, doing, -1) }

// newBar draws on standard error, if that is a terminal.
func newBar(c *console, doing string, total int64, options ...progressbar.Option) *progressbar.ProgressBar {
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
