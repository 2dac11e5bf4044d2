package gate

import (
	"net/http"

	"github.com/twofold/twofold/services/edge/route"
)

// checkOrigin guards the requests that a browser would authenticate by itself.
// A token is never sent unasked, so its bearer may call from anywhere. A proxy
// may vouch for any request at all.
func (g *Gate) checkOrigin(r *route.Request) error {
	_, offered := bearerToken(r)
	if cookieless := offered || (r.Route.InAPI() && g.sessionSecret(r.Request) == ""); cookieless && !g.proxy.SignsIn {
		return nil
	}
	request := r.Request
	if r.Route.Acts || r.Route.InAPI() {
		// The standard check passes every GET, and some of these are not safe.
		request = &http.Request{Method: http.MethodPost, Host: r.Host, URL: r.URL, Header: r.Header}
	}
	if g.origins.Check(request) != nil {
		return ErrCrossOrigin
	}
	return nil
}
