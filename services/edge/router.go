// Package edge is Twofold over HTTP. It routes requests, lets the gate admit
// them, and hands them to the JSON API or the pages, which are both thin.
package edge

import (
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
)

// Router serves the routes to the network and to the operator.
type Router struct {
	routes   []*route.Route
	network  http.Handler
	socket   http.Handler
	closing  chan struct{}
	requests *requestLog
}

// NewRouter refuses a route that does not say who may call it.
func NewRouter(site config.Site, g *gate.Gate, log *slog.Logger, groups []route.Group, observers []route.Observer) (*Router, error) {
	router := &Router{closing: make(chan struct{}), requests: &requestLog{log: log}}
	network, socket := newSections(), newSections()
	faults := &faultLog{log: log, unavailable: rate.Sometimes{Interval: time.Second}}
	named := map[string]bool{}
	for _, group := range groups {
		if group.Pages {
			network.lostPage = pipeline{route: &noRoute, fail: group.Fail, faults: faults, requests: router.requests}.admitting(g.Admit)
		}
		for _, r := range group.Routes {
			if r.Access == 0 || r.Name == "" || named[r.Name] {
				return nil, fmt.Errorf("the route %s %s needs an Access, and a name of its own", r.Method, r.Path)
			}
			named[r.Name] = true
			router.routes = append(router.routes, &r)
			p := pipeline{route: &r, fail: group.Fail, observers: observers, faults: faults, requests: router.requests, closing: router.closing}
			socket.add(&r, p.admitting(g.AdmitOperator))
			if r.Access != route.Operator {
				network.add(&r, p.admitting(g.Admit))
			}
		}
	}
	router.network, router.socket = under(site.Prefix, withCleanPath(allowAnyOrigin(network))), withCleanPath(socket)
	return router, nil
}

// Routes lists every route, by name.
func (r *Router) Routes() []*route.Route {
	return slices.SortedFunc(slices.Values(r.routes), func(a, b *route.Route) int { return strings.Compare(a.Name, b.Name) })
}
