package api

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

type eventsAPI struct{ audit *audit.Service }

// EventRoutes lets administrators and auditors read history, and members their
// own. A timeline is the same events in words.
func EventRoutes(service *audit.Service) route.Group {
	a := eventsAPI{service}
	return group(
		route.Route{Name: "events.list", Method: "GET", Path: v1 + "/events", Access: route.Auditor, Handle: a.list(audit.Everything)},
		route.Route{Name: "events.own", Method: "GET", Path: v1 + "/user/events", Access: route.Member, Handle: a.list(audit.Own)},
		route.Route{Name: "events.stream", Method: "GET", Path: v1 + "/events/stream", Access: route.Auditor, Handle: a.streamEvents},
		route.Route{Name: "history.timeline", Method: "GET", Path: v1 + "/history/timeline", Access: route.Auditor, Handle: a.timeline(audit.Everything)},
		route.Route{Name: "history.own", Method: "GET", Path: v1 + "/user/timeline", Access: route.Member, Handle: a.timeline(audit.Own)},
		route.Route{Name: "history.follow", Method: "GET", Path: v1 + "/history/timeline/stream", Access: route.Auditor, Handle: a.streamTimeline},
	)
}

// eventsQuery refuses what url.Query would drop, which would widen the filter.
func eventsQuery(r *route.Request) (url.Values, error) {
	var problems refusal.Fields
	for pair := range strings.SplitSeq(r.URL.RawQuery, "&") {
		if _, err := url.ParseQuery(pair); err != nil {
			name, _, _ := strings.Cut(pair, "=")
			problems.Add(name, `The value is not URL-encoded: write "%" as %25 and ";" as %3B.`)
			break
		}
	}
	return r.URL.Query(), problems.Err()
}

func eventsFilter(r *route.Request) (history.Filter, error) {
	query, err := eventsQuery(r)
	if err != nil {
		return history.Filter{}, err
	}
	return audit.ParseFilter(query, time.UTC)
}

func (a eventsAPI) list(scope audit.Scope) route.Handler {
	type reply struct {
		Events []events.CloudEvent `json:"events"`
		Next   *events.ID          `json:"next"`
	}
	return func(w http.ResponseWriter, r *route.Request) error {
		filter, err := eventsFilter(r)
		if err != nil {
			return err
		}
		page, err := a.audit.Events(r.Context(), r.Caller, scope, filter)
		if err != nil {
			return err
		}
		converted, err := eventsAsCloudEvents(page.Events)
		if err != nil {
			return err
		}
		return respond(w, http.StatusOK, reply{converted, page.Next})
	}
}

func eventsAsCloudEvents(found []envelope.Envelope) (converted []events.CloudEvent, err error) {
	converted = make([]events.CloudEvent, len(found))
	for i := 0; i < len(found) && err == nil; i++ {
		converted[i], err = found[i].CloudEvent()
	}
	return converted, err
}

func (a eventsAPI) timeline(scope audit.Scope) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		filter, err := eventsFilter(r)
		if err != nil {
			return err
		}
		timeline, err := a.audit.Timeline(r.Context(), r.Caller, scope, filter)
		if err != nil {
			return err
		}
		return respond(w, http.StatusOK, timeline)
	}
}
