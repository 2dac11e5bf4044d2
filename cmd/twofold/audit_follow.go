package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/services/audit"
)

// One event names at most a commit's worth of IDs.
const maxFollowedLine = 2 * eventlog.MaxCommitSize

// follow prints events until interrupted or refused, across the server's
// restarts. It never holds the data folder, which would keep a server from starting.
func (l auditLogCommand) follow(ctx context.Context, c *console, query url.Values, show linePrinter) error {
	server := l.server()
	if l.URL == "" {
		server = dialling(datadir.Dir(l.Data).Dial)
	}
	for waiting := false; ; {
		stream, err := server.open(ctx, http.MethodGet, "/api/v1/history/timeline/stream", query)
		_, unreachable := errors.AsType[*url.Error](err)
		switch {
		case err == nil:
			waiting = false
			if err := errors.Join(printStream(stream, query, show), stream.Close()); err != nil {
				return err
			}
		case !unreachable:
			return err
		case !waiting && ctx.Err() == nil:
			waiting = true
			_, _ = fmt.Fprintln(c.err, "Waiting for the server.")
		}
		if pause(ctx) != nil {
			return nil //nolint:nilerr // an interrupt is how following ends
		}
	}
}

// printStream moves the query's cursor along. A broken stream is no error.
func printStream(stream io.Reader, query url.Values, show linePrinter) error {
	lines := bufio.NewScanner(stream)
	lines.Buffer(nil, maxFollowedLine)
	for lines.Scan() {
		var line audit.Line
		data, isData := bytes.CutPrefix(lines.Bytes(), []byte("data: "))
		if !isData {
			continue
		}
		if json.Unmarshal(data, &line) != nil {
			break // cut off part way
		}
		if err := show(line); err != nil {
			return err
		}
		query.Set("after", line.ID.String())
	}
	return nil //nolint:nilerr // the next stream starts after the last whole event
}
