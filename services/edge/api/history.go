package api

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

const historyExportPatience = time.Minute

type historyAPI struct{ audit *audit.Service }

// HistoryRoutes lets administrators and auditors look back, and take proof away.
func HistoryRoutes(service *audit.Service) route.Group {
	a := historyAPI{service}
	return group(
		route.Route{Name: "history.state", Method: "GET", Path: v1 + "/history/state", Access: route.Auditor, Handle: a.state},
		route.Route{Name: "history.exposure", Method: "GET", Path: v1 + "/history/exposure/{user}", Access: route.Auditor, Handle: a.exposure},
		route.Route{Name: "history.checkpoint", Method: "GET", Path: v1 + "/history/checkpoint", Access: route.Auditor, Handle: historyText(service.Checkpoint)},
		route.Route{Name: "history.key", Method: "GET", Path: v1 + "/history/key", Access: route.Auditor, Handle: historyText(service.VerifierKey)},
		route.Route{Name: "history.export", Method: "GET", Path: v1 + "/history/export", Access: route.Auditor, Handle: a.export},
	)
}

func (a historyAPI) state(w http.ResponseWriter, r *route.Request) error {
	query, err := eventsQuery(r)
	if err != nil {
		return err
	}
	at, err := audit.ParsePoint(query.Get("at"), time.UTC)
	if err != nil {
		return err
	}
	snapshot, err := a.audit.StateAt(r.Context(), r.Caller, at)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, snapshot)
}

func (a historyAPI) exposure(w http.ResponseWriter, r *route.Request) error {
	exposure, err := a.audit.Exposure(r.Context(), r.Caller, route.ID[events.UserID](r, "user"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, exposure)
}

func historyText(ask func(context.Context, state.Caller) (string, error)) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		text, err := ask(r.Context(), r.Caller)
		if err == nil {
			w.Header().Set("Content-Type", "text/plain; charset=utf-8")
			_, _ = io.WriteString(w, text) // a client that has gone needs no answer
		}
		return err
	}
}

func (a historyAPI) export(w http.ResponseWriter, r *route.Request) error {
	out := route.NewDownload(w, historyExportPatience, "application/x-ndjson", "twofold-log.jsonl")
	if err := a.audit.Export(r.Context(), r.Caller, out); err != nil {
		return err
	}
	return out.End()
}
