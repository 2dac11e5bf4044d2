package gate

import (
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
)

// ErrUntrustedPeer refuses, in proxy mode, a request that went round the proxy.
var ErrUntrustedPeer = refusal.New(refusal.Forbidden, "This request did not come through a proxy that TRUSTED_PROXIES lists.")

// Setup decides who may create the first account.
type Setup interface {
	Admits(code string, fromThisMachine bool) bool
}

// MaySetUp reports whether a request may create the first account, by where it
// comes from or by the setup code in its query.
func (g *Gate) MaySetUp(r *route.Request) bool {
	return g.setup.Admits(r.URL.Query().Get("setup_code"), r.OnThisMachine())
}

func (g *Gate) identifyByProxy(r *route.Request) (state.Caller, error) {
	if !g.proxy.Trusts(parseAddress(r.RemoteAddr)) {
		return r.Caller, ErrUntrustedPeer
	}
	name := soleHeader(r, g.proxy.UserHeader)
	if name == "" {
		return r.Caller, refusal.Newf(refusal.ProxyIdentityMissing, "The proxy must name the user in one %s header.", g.proxy.UserHeader)
	}
	return g.proxied.Enter(r.Context(), r.Caller.Client, name, soleHeader(r, g.proxy.EmailHeader), g.MaySetUp(r))
}

// soleHeader ignores a repeated header, one of which may be the client's own.
func soleHeader(r *route.Request, name string) string {
	if values := r.Header.Values(name); len(values) == 1 && utf8.ValidString(values[0]) {
		return strings.TrimSpace(values[0])
	}
	return ""
}

// replacedByProxy reports whether a route is a way in, or manages one. Whatever
// a stranger may post is a way in.
func replacedByProxy(r *route.Route) bool {
	forStrangers := r.Access == route.Public || r.Access == route.Visitor
	return (forStrangers && r.Method != http.MethodGet) || aboutCredentials(r) || r.Path == "/user" || strings.HasPrefix(r.Path, "/user/")
}

// aboutCredentials reports whether a route concerns only its caller's tokens,
// passkeys, links or session.
func aboutCredentials(r *route.Route) bool {
	return r.Path == "/user/logout" ||
		strings.HasPrefix(r.Path, "/oauth/") || strings.HasPrefix(r.Path, "/webauthn/") || strings.HasPrefix(r.Path, "/socialite/")
}
