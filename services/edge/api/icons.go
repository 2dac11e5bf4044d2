package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/icons"
)

// iconUploadLimit is well over an icon's own, so that a photo is told that one.
const iconUploadLimit = 32 << 20

type iconsAPI struct{ icons *icons.Service }

// IconRoutes lets users store and delete icons, and anyone who knows an icon's
// name fetch it.
func IconRoutes(service *icons.Service) route.Group {
	a := iconsAPI{service}
	return group(
		route.Route{Name: "icons.upload", Method: "POST", Path: v1 + "/icons", Access: route.Member, Handle: a.upload, MaxBody: iconUploadLimit},
		route.Route{Name: "icons.fetch", Method: "POST", Path: v1 + "/icons/default", Access: route.Member, Handle: a.fetch},
		route.Route{Name: "icons.packs", Method: "GET", Path: v1 + "/icons/packs", Access: route.Member, Handle: a.packs},
		route.Route{Name: "icons.delete", Method: "DELETE", Path: v1 + "/icons/{filename}", Access: route.Member, Handle: a.remove},
		route.Route{Name: "icons.show", Method: "GET", Path: "/storage/icons/{filename}", Access: route.Open, Handle: a.show},
		route.Route{Name: "icons.placeholder", Method: "GET", Path: "/storage/noicon.svg", Access: route.Open, Handle: showIconPlaceholder},
	)
}

type iconNameView struct {
	Filename string `json:"filename"`
}

func (a iconsAPI) upload(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	name, err := a.icons.Upload(r.Context(), r.Caller, in.files["icon"])
	if err != nil {
		return err
	}
	return respond(w, http.StatusCreated, iconNameView{name})
}

func (a iconsAPI) fetch(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	request := icons.LogoRequest{
		Service: in.text("service"), Pack: in.text("iconPack"),
		Collection: logos.Collection(in.text("iconCollection")), Variant: logos.Variant(in.text("variant")),
	}
	if err := in.err(); err != nil {
		return err
	}
	name, err := a.icons.Logo(r.Context(), r.Caller, request)
	if err != nil || name == "" {
		return noContent(w, err)
	}
	return respond(w, http.StatusCreated, iconNameView{name})
}

type iconPackView struct {
	Name string `json:"name"`
}

func (a iconsAPI) packs(w http.ResponseWriter, r *route.Request) error {
	names, err := a.icons.Packs(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(names, func(name string) iconPackView { return iconPackView{name} }))
}

func (a iconsAPI) remove(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.icons.Delete(r.Context(), r.Caller, r.Var("filename")))
}
