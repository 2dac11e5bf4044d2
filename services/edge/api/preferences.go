package api

import (
	"encoding/json"
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

type preferencesAPI struct{ users *users.Service }

// PreferenceRoutes lets users read and set their preferences.
func PreferenceRoutes(service *users.Service) route.Group {
	a := preferencesAPI{service}
	const all = v1 + "/user/preferences"
	return group(
		route.Route{Name: "preferences.list", Method: "GET", Path: all, Access: route.Member, Handle: a.list},
		route.Route{Name: "preferences.show", Method: "GET", Path: all + "/{name}", Access: route.Member, Handle: a.show},
		route.Route{Name: "preferences.set", Method: "PUT", Path: all + "/{name}", Access: route.Member, Handle: a.set},
	)
}

func (a preferencesAPI) list(w http.ResponseWriter, r *route.Request) error {
	me, err := a.users.Me(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, me.Preferences.Entries())
}

func (a preferencesAPI) show(w http.ResponseWriter, r *route.Request) error {
	me, err := a.users.Me(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	entry, err := me.Preferences.Entry(r.Var("name"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, entry)
}

func (a preferencesAPI) set(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	value, err := a.users.SetPreference(r.Context(), r.Caller, r.Var("name"), in.values["value"])
	if err != nil {
		return err
	}
	return respond(w, http.StatusCreated, struct {
		Key   string          `json:"key"`
		Value json.RawMessage `json:"value"`
	}{r.Var("name"), value})
}
