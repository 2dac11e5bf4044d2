package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/health"
)

type healthAPI struct{ health *health.Service }

// HealthRoutes answers probes, and lets the operator rebuild the read models.
func HealthRoutes(service *health.Service) route.Group {
	a := healthAPI{service}
	return group(
		route.Route{Name: "health.up", Method: "GET", Path: "/up", Access: route.Open, Handle: up},
		route.Route{Name: "health.ready", Method: "GET", Path: "/ready", Access: route.Open, Handle: a.ready},
		route.Route{Name: "projections.rebuild", Method: "POST", Path: "/operator/projections/rebuild", Access: route.Operator, Handle: a.rebuild},
	)
}

var (
	upType = []string{"text/html; charset=utf-8"}
	upPage = []byte("<!doctype html><title>Up</title>Up\n")
)

func up(w http.ResponseWriter, _ *route.Request) error {
	w.Header()["Content-Type"] = upType
	_, _ = w.Write(upPage) // a client that has gone needs no answer
	return nil
}

func (a healthAPI) ready(w http.ResponseWriter, r *route.Request) error {
	w.Header().Set("Cache-Control", "no-store")
	if err := a.health.Ready(r.Context()); err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{"ready"})
}

func (a healthAPI) rebuild(w http.ResponseWriter, r *route.Request) error {
	position, err := a.health.Rebuild(r.Context(), r.Caller)
	if err != nil {
		return forOperator(err)
	}
	return respond(w, http.StatusOK, struct {
		Position eventlog.Position `json:"position"`
	}{position})
}

// forOperator shows a fault in full, to someone who could read the log anyway.
func forOperator(err error) error { return refusal.New(refusal.Rejected, err.Error()) }
