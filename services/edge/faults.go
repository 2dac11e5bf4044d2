package edge

import (
	"log/slog"
	"net/http"

	"golang.org/x/time/rate"

	"github.com/twofold/twofold/services/edge/route"
)

// faultLog logs what the operator should know of. It names the route and never
// the path, caller or input, any of which may be personal.
type faultLog struct {
	log *slog.Logger
	// An outage fails every request alike, so one line a second is enough.
	unavailable rate.Sometimes
}

func (f *faultLog) note(r *route.Request, id string, err error) {
	switch status := route.Status(err); {
	case r.Context().Err() != nil: // the client has gone
	case status == http.StatusInternalServerError:
		f.log.Error("a request failed", "request", id, "route", r.Route.Name, "cause", err)
	case status == http.StatusServiceUnavailable:
		f.unavailable.Do(func() { f.log.Warn("a request was turned away", "request", id, "route", r.Route.Name, "cause", err) })
	}
}
