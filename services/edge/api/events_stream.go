package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

// A reader that takes longer than this over one batch is dropped. It can resume.
const eventsPatience = 10 * time.Second

func (a eventsAPI) streamEvents(w http.ResponseWriter, r *route.Request) error {
	return serveEvents(w, r, a.audit, eventsAsCloudEvents)
}

func (a eventsAPI) streamTimeline(w http.ResponseWriter, r *route.Request) error {
	return serveEvents(w, r, a.audit, func(found []envelope.Envelope) ([]audit.Line, error) {
		return a.audit.Tell(r.Context(), r.Caller, found)
	})
}

// serveEvents answers with server-sent events. They have no name, so that a
// browser's onmessage gets them all.
func serveEvents[T any](w http.ResponseWriter, r *route.Request, service *audit.Service, convert func([]envelope.Envelope) ([]T, error)) error {
	filter, err := eventsFilter(r)
	if err != nil {
		return err
	}
	// A client that reconnects repeats its URL, so the header is the newer cursor.
	if last := strings.TrimSpace(r.Header.Get("Last-Event-ID")); last != "" && filter.After.UnmarshalText([]byte(last)) != nil {
		return refusal.Field("Last-Event-ID", `The Last-Event-ID header must be an event's ID, such as "12-0".`)
	}
	ctx, cancel := route.UntilClosing(r)
	defer cancel()
	out, opened, gone := route.NewDownload(w, eventsPatience, "text/event-stream", ""), false, false
	err = service.Stream(ctx, r.Caller, filter, func(found []envelope.Envelope) error {
		text, err := eventsText(found, convert)
		if err == nil {
			_, err = out.Write(text)
			opened, gone = true, err != nil
		}
		return err
	})
	if opened && (gone || ctx.Err() != nil || refusal.KindOf(err) != 0) {
		return out.End() // reconnecting tells the reader why
	}
	return err
}

func eventsText[T any](found []envelope.Envelope, convert func([]envelope.Envelope) ([]T, error)) (text []byte, err error) {
	if len(found) == 0 {
		return []byte(": heartbeat\n\n"), nil
	}
	converted, err := convert(found)
	for i := 0; i < len(converted) && err == nil; i++ {
		var data []byte
		data, err = json.Marshal(converted[i])
		text = fmt.Appendf(text, "id: %s\ndata: %s\n\n", found[i].ID, data)
	}
	return text, err
}
