// Package web is Twofold's pages. They are rendered on the server, work without
// JavaScript wherever a browser can, and call the same services as the API.
//
// A page is a [page] value, which ties a typed view model to a file in
// templates/, and a [handler] that fills the model. The file defines "title",
// "main" and perhaps "head"; it may use whatever templates/shared and the
// parts*.html files of its own folder define. Whatever is in assets/ is served.
package web

import (
	"net/http"
	"sync"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/settings"
	"github.com/twofold/twofold/services/system"
	"github.com/twofold/twofold/services/users"
)

// Version is the version of this build, as the footer shows it.
type Version string

// Site is what all pages share. It is safe for concurrent use.
type Site struct {
	config   config.Config
	address  config.Site
	version  Version
	clock    clockwork.Clock
	gate     *gate.Gate
	users    *users.Service
	settings *settings.Service
	system   *system.Service
	flashKey keyring.Key
	// templates holds a *template.Template for each file that has been shown.
	templates sync.Map
}

// NewSite returns the site.
func NewSite(cfg config.Config, address config.Site, version Version, clock clockwork.Clock, keys *keyring.Keyring,
	g *gate.Gate, people *users.Service, options *settings.Service, installation *system.Service,
) *Site {
	return &Site{
		config: cfg, address: address, version: version, clock: clock,
		gate: g, users: people, settings: options, system: installation, flashKey: keys.Derive("flash messages"),
	}
}

// handler answers a visit. An error that it returns becomes the error page, or
// the way to the sign-in page.
type handler func(v *visit) error

// get declares a page. Its route is named "page.<name>".
func (s *Site) get(name, path string, access route.Access, handle handler) route.Route {
	return s.route(name, http.MethodGet, path, access, handle)
}

// post declares where a form is sent.
func (s *Site) post(name, path string, access route.Access, handle handler) route.Route {
	return s.route(name, http.MethodPost, path, access, handle)
}

func (s *Site) route(name, method, path string, access route.Access, handle handler) route.Route {
	return route.Route{Name: "page." + name, Method: method, Path: path, Access: access, Handle: func(w http.ResponseWriter, r *route.Request) error {
		v := &visit{Request: r, w: w, site: s}
		if err := v.identify(); err != nil {
			return err
		}
		return handle(v)
	}}
}

// group makes routes fail as pages.
func (s *Site) group(routes ...route.Route) route.Group {
	return route.Group{Routes: routes, Fail: s.fail, Pages: true}
}
