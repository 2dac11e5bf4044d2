package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// auditProgress counts the bytes written to it, and shows them if standard error
// is a terminal. A total of -1 is unknown.
func auditProgress(c *console, doing string, total int64) *progressbar.ProgressBar {
	screen := io.Discard
	if file, isFile := c.err.(*os.File); isFile && term.IsTerminal(int(file.Fd())) { //nolint:gosec // descriptors are small
		screen = file
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(screen),
		progressbar.OptionSetDescription(doing),
		progressbar.OptionShowBytes(true),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)
}
