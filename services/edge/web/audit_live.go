package web

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

const livePatience = 10 * time.Second

// liveUpdate is one message of the stream that timeline.js reads. A heartbeat is empty.
type liveUpdate struct {
	// After is where to resume.
	After string `json:"after,omitempty"`
	// HTML is the template "days", newest first.
	HTML string `json:"html,omitempty"`
}

// live sends the timeline's new rows as they happen.
func (p auditPages) live(v *visit) error {
	f, err := p.readFilter(v, audit.Everything)
	if err != nil {
		return err
	}
	f.filter.Descending = false
	ctx, cancel := route.UntilClosing(v.Request)
	defer cancel()
	out := route.NewDownload(v.w, livePatience, "text/event-stream", "")
	var opened, gone bool
	err = p.audit.Stream(ctx, v.Caller, f.filter, func(found []envelope.Envelope) error {
		update, err := p.liveUpdateOf(ctx, v, found)
		if err == nil {
			data, _ := json.Marshal(update) // strings always encode
			_, err = fmt.Fprintf(out, "data: %s\n\n", data)
			opened, gone = true, err != nil
		}
		return err
	})
	if opened && (gone || ctx.Err() != nil || refusal.KindOf(err) != 0) {
		return out.End() // reconnecting tells the reader why
	}
	return err
}

func (p auditPages) liveUpdateOf(ctx context.Context, v *visit, found []envelope.Envelope) (liveUpdate, error) {
	if len(found) == 0 {
		return liveUpdate{}, nil
	}
	lines, err := p.audit.Tell(ctx, v.Caller, found)
	if err != nil {
		return liveUpdate{}, err
	}
	parsed, err := p.template(string(timelinePage))
	if err != nil {
		return liveUpdate{}, err
	}
	slices.Reverse(lines)
	var html strings.Builder
	err = parsed.ExecuteTemplate(&html, "days", timelineDays(v, audit.Everything, lines))
	return liveUpdate{After: lines[0].ID.String(), HTML: html.String()}, err
}
