package api

import (
	"fmt"
	"net/http"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

type eventsAPI struct{ audit *audit.Service }

// EventRoutes lets administrators and auditors read history.
func EventRoutes(service *audit.Service) route.Group {
	a := eventsAPI{service}
	return group(
		route.Route{Name: "events.list", Method: "GET", Path: v1 + "/events", Access: route.Auditor, Handle: a.list},
		route.Route{Name: "history.timeline", Method: "GET", Path: v1 + "/history/timeline", Access: route.Auditor, Handle: a.timeline},
	)
}

func (a eventsAPI) page(r *route.Request) (audit.Page, error) {
	in, err := readInput(r)
	if err != nil {
		return audit.Page{}, err
	}
	filter := history.Filter{Limit: int(valueOr(in.integer("limit"), audit.DefaultLimit))}
	if filter.Limit < 1 || filter.Limit > audit.MaxLimit {
		in.problems.Add("limit", fmt.Sprintf("The limit must be from 1 to %d.", audit.MaxLimit))
	}
	if after := in.text("after"); after != "" && filter.After.UnmarshalText([]byte(after)) != nil {
		in.problems.Add("after", `The cursor must be an event's ID, such as "12-0".`)
	}
	if err := in.err(); err != nil {
		return audit.Page{}, err
	}
	return a.audit.Events(r.Context(), r.Caller, filter)
}

type eventPage[T any] struct {
	Events []T        `json:"events"`
	Next   *events.ID `json:"next"`
}

func (a eventsAPI) list(w http.ResponseWriter, r *route.Request) error {
	page, err := a.page(r)
	if err != nil {
		return err
	}
	body := eventPage[events.CloudEvent]{make([]events.CloudEvent, len(page.Events)), page.Next}
	for i, sealed := range page.Events {
		if body.Events[i], err = sealed.CloudEvent(); err != nil {
			return err
		}
	}
	return respond(w, http.StatusOK, body)
}

type lineView struct {
	ID       events.ID    `json:"id"`
	Time     time.Time    `json:"time"`
	Type     events.Type  `json:"type"`
	Actor    events.Actor `json:"actor"`
	Sentence string       `json:"sentence"`
}

func (a eventsAPI) timeline(w http.ResponseWriter, r *route.Request) error {
	page, err := a.page(r)
	if err != nil {
		return err
	}
	lines, err := a.audit.Tell(r.Context(), r.Caller, page.Events)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, eventPage[lineView]{each(lines, func(line audit.Line) lineView {
		return lineView{line.ID, line.Time, line.Event.Type(), line.Actor, line.Sentence}
	}), page.Next})
}
