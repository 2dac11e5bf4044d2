package api

import (
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/consumers"
	"github.com/twofold/twofold/services/edge/route"
)

type consumersAPI struct{ consumers *consumers.Service }

// ConsumerRoutes lets administrators manage credentials for the feed on NATS.
func ConsumerRoutes(service *consumers.Service) route.Group {
	a := consumersAPI{service}
	const all = v1 + "/consumers"
	return group(
		route.Route{Name: "consumers.list", Method: "GET", Path: all, Access: route.Admin, Handle: a.list},
		route.Route{Name: "consumers.create", Method: "POST", Path: all, Access: route.Admin, Handle: a.create},
		route.Route{Name: "consumers.revoke", Method: "DELETE", Path: all + "/{consumer}", Access: route.Admin, Handle: a.revoke},
	)
}

type consumerView struct {
	ID          events.ConsumerID `json:"id"`
	Name        string            `json:"name"`
	URL         *string           `json:"url"`
	User        string            `json:"user"`
	Password    string            `json:"password,omitempty"`
	Stream      string            `json:"stream"`
	Durable     string            `json:"durable"`
	Behind      uint64            `json:"behind"`
	Connections int               `json:"connections"`
	CreatedAt   string            `json:"created_at"`
	CreatedBy   events.Actor      `json:"created_by"`
}

func viewConsumer(c consumers.Consumer) consumerView {
	return consumerView{
		ID: c.ID, Name: c.Name, URL: orNull(c.URL), User: c.User, Stream: c.Stream, Durable: c.Durable,
		Behind: c.Behind, Connections: c.Connections, CreatedAt: iso(c.Created.At), CreatedBy: c.Created.By,
	}
}

func (a consumersAPI) list(w http.ResponseWriter, r *route.Request) error {
	all, err := a.consumers.List(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(all, viewConsumer))
}

func (a consumersAPI) create(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	credentials, err := a.consumers.Create(r.Context(), r.Caller, in.text("name"))
	if err != nil {
		return err
	}
	view := viewConsumer(credentials.Consumer)
	view.Password = credentials.Password
	return respond(w, http.StatusCreated, view)
}

func (a consumersAPI) revoke(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.consumers.Revoke(r.Context(), r.Caller, route.ID[events.ConsumerID](r, "consumer")))
}
