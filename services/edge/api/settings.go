package api

import (
	"errors"
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/settings"
)

type settingsAPI struct{ settings *settings.Service }

// SettingRoutes lets administrators manage settings, and users see features.
func SettingRoutes(service *settings.Service) route.Group {
	a := settingsAPI{service}
	const one = v1 + "/settings/{name:[a-zA-Z]+}"
	return group(
		route.Route{Name: "settings.list", Method: "GET", Path: v1 + "/settings", Access: route.Admin, Handle: a.list},
		route.Route{Name: "settings.add", Method: "POST", Path: v1 + "/settings", Access: route.Admin, Handle: a.add},
		route.Route{Name: "settings.show", Method: "GET", Path: one, Access: route.Admin, Handle: a.show},
		route.Route{Name: "settings.set", Method: "PUT", Path: one, Access: route.Admin, Handle: a.put},
		route.Route{Name: "settings.delete", Method: "DELETE", Path: one, Access: route.Admin, Handle: a.remove},
		route.Route{Name: "features.list", Method: "GET", Path: v1 + "/features", Access: route.Member, Handle: a.features},
		route.Route{Name: "features.show", Method: "GET", Path: v1 + "/features/{name}", Access: route.Member, Handle: a.feature},
	)
}

func (a settingsAPI) list(w http.ResponseWriter, r *route.Request) error {
	entries, err := a.settings.All(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, entries)
}

func (a settingsAPI) show(w http.ResponseWriter, r *route.Request) error {
	entry, err := a.settings.Get(r.Context(), r.Caller, r.Var("name"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, entry)
}

func (a settingsAPI) add(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	entry, err := a.settings.Add(r.Context(), r.Caller, in.text("key"), in.values["value"])
	if err != nil {
		return err
	}
	return respond(w, http.StatusCreated, entry)
}

func (a settingsAPI) put(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	entry, err := a.settings.Put(r.Context(), r.Caller, r.Var("name"), in.values["value"])
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, entry)
}

func (a settingsAPI) remove(w http.ResponseWriter, r *route.Request) error {
	err := a.settings.Remove(r.Context(), r.Caller, r.Var("name"))
	if errors.Is(err, settings.ErrBuiltIn) {
		return respondReasons(w, "bad request", settings.ErrBuiltIn.Message)
	}
	return noContent(w, err)
}

type featureView struct {
	Name  string `json:"name"`
	State string `json:"state"`
}

func viewFeature(feature settings.Feature) featureView {
	if feature.Enabled {
		return featureView{feature.Name, "enabled"}
	}
	return featureView{feature.Name, "disabled"}
}

func (a settingsAPI) features(w http.ResponseWriter, r *route.Request) error {
	features, err := a.settings.Features(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(features, viewFeature))
}

func (a settingsAPI) feature(w http.ResponseWriter, r *route.Request) error {
	features, err := a.settings.Features(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	for _, feature := range features {
		if feature.Name == r.Var("name") {
			return respond(w, http.StatusOK, viewFeature(feature))
		}
	}
	return ErrNothingHere
}
