// Package gate finds out who is calling, and turns away those whom a route does
// not admit.
package gate

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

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
	state    *state.Store
	signin   *signin.Service
	sessions *signin.Sessions
	origins  *http.CrossOriginProtection
}

// New returns the gate.
func New(site config.Site, store *state.Store, service *signin.Service, sessions *signin.Sessions) (*Gate, error) {
	origins := http.NewCrossOriginProtection()
	// A proxy may rewrite Host, which the site's own Origin then fails to match.
	if err := origins.AddTrustedOrigin(site.Origin); err != nil {
		return nil, fmt.Errorf("APP_URL: %w", err)
	}
	return &Gate{site: site, state: store, signin: service, sessions: sessions, origins: origins}, nil
}

// Admit sets the caller of a request from the network, or refuses it.
func (g *Gate) Admit(w http.ResponseWriter, r *route.Request) error {
	r.Caller = state.Anonymous(g.client(r.Request))
	if err := g.checkOrigin(r); err != nil || r.Route.Access == route.Public {
		return err
	}
	caller, err := g.identify(r)
	if err == nil {
		err = g.state.Check(r.Context(), caller, state.Moment.RequireUser)
	}
	if errors.Is(err, state.ErrUnauthenticated) && r.Route.Access == route.Visitor {
		return nil
	} else if err != nil {
		return err
	}
	r.Caller = caller
	return g.authorise(r)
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

func (g *Gate) identify(r *route.Request) (state.Caller, error) {
	if token, offered := bearerToken(r); offered {
		return g.signin.Bearer(r.Context(), r.Caller.Client, token)
	}
	if secret := g.sessionSecret(r.Request); secret != "" {
		return g.sessions.Resume(r.Context(), r.Caller.Client, secret)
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
