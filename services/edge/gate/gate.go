// Package gate finds out who is calling, and turns away those whom a route does
// not admit.
package gate

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
)

// ErrCrossOrigin refuses a request that another site made a browser send.
var ErrCrossOrigin = refusal.New(refusal.Forbidden, "This request came from another site.")

// Gate is safe for concurrent use.
type Gate struct {
	site     config.Site
	proxy    config.ReverseProxy
	state    *state.Store
	signin   *signin.Service
	sessions *signin.Sessions
	proxied  *signin.Proxied
	setup    Setup
	origins  *http.CrossOriginProtection
	limiter  limiter
}

// New returns the gate.
func New(
	site config.Site, cfg config.SignIn, store *state.Store, clock clockwork.Clock,
	service *signin.Service, sessions *signin.Sessions, proxied *signin.Proxied, setup Setup,
) (*Gate, error) {
	origins := http.NewCrossOriginProtection()
	// A proxy may rewrite Host, which the site's own Origin then fails to match.
	if err := origins.AddTrustedOrigin(site.Origin); err != nil {
		return nil, fmt.Errorf("APP_URL: %w", err)
	}
	return &Gate{
		site: site, proxy: cfg.Proxy, state: store, signin: service, sessions: sessions, proxied: proxied,
		setup: setup, origins: origins, limiter: newLimiter(cfg.Limits, clock),
	}, nil
}

// Admit sets the caller of a request from the network, or refuses it.
func (g *Gate) Admit(w http.ResponseWriter, r *route.Request) error {
	r.Caller = state.Anonymous(g.client(r.Request))
	if err := g.checkOrigin(r); err != nil {
		return err
	}
	unknown := g.recognise(w, r)
	if err := cmp.Or(g.limiter.spend(w, r), unknown); err != nil {
		return err
	}
	switch {
	case g.proxy.SignsIn && replacedByProxy(r.Route):
		return state.ErrProxySignsIn
	case r.Caller.Actor == events.Anonymous:
		return nil // recognise leaves nobody anonymous unless the route takes strangers
	}
	return g.authorise(r)
}

// recognise sets the caller, or says why the route cannot take them as a stranger.
func (g *Gate) recognise(w http.ResponseWriter, r *route.Request) error {
	if r.Route.Access == route.Public {
		return nil
	}
	caller, err := g.identify(w, r)
	if err == nil {
		err = g.state.Check(r.Context(), caller, state.Moment.RequireUser)
	}
	switch kind := refusal.KindOf(err); {
	case err == nil:
		r.Caller = caller
	case r.Route.Access == route.Visitor && (kind == refusal.Unauthenticated || kind == refusal.Idle):
		return nil
	}
	return err
}

// AdmitOperator is Admit for the socket in the data folder, which only someone
// who could read the folder can reach.
func (g *Gate) AdmitOperator(_ http.ResponseWriter, r *route.Request) error {
	r.Caller = state.Operator
	if r.Route.Access == route.Operator {
		return nil
	}
	return g.authorise(r)
}

func (g *Gate) identify(w http.ResponseWriter, r *route.Request) (state.Caller, error) {
	if g.proxy.SignsIn {
		return g.identifyByProxy(r)
	}
	if token, offered := bearerToken(r); offered {
		return g.signin.Bearer(r.Context(), r.Caller.Client, token)
	}
	if secret := g.sessionSecret(r.Request); secret != "" {
		return g.resume(w, r, secret)
	}
	return state.Caller{}, state.ErrUnauthenticated
}

// bearerToken counts only in the API: a token cannot manage how its user signs in.
func bearerToken(r *route.Request) (token string, offered bool) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.TrimSpace(token), r.Route.InAPI() && strings.EqualFold(scheme, "Bearer")
}

func (g *Gate) authorise(r *route.Request) error {
	return g.state.Check(r.Context(), r.Caller, func(m state.Moment) error {
		if r.Route.Target != nil {
			if err := r.Route.Target(m, r); err != nil {
				return err
			}
		}
		switch r.Route.Access {
		case route.Public, route.Visitor:
			return nil
		case route.Member:
			return m.RequireUser()
		case route.Auditor:
			return m.RequireAuditor()
		case route.Admin:
			return m.RequireAdmin()
		default:
			return m.RequireOperator()
		}
	})
}
