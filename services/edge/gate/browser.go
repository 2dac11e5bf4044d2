package gate

import (
	"crypto/rand"
	"net/http"
	"net/url"
	"time"

	"github.com/twofold/twofold/services/edge/route"
)

const (
	browserCookie   = "twofold_browser"
	browserLifetime = 15 * time.Minute

	causeCookie   = "twofold_cause"
	causeLifetime = time.Minute
)

// MarkBrowser returns a secret that only this browser has, so that nobody else
// can finish a passkey or single sign-on ceremony that it begins.
func (g *Gate) MarkBrowser(w http.ResponseWriter, r *route.Request) string {
	secret := g.Browser(r)
	if secret == "" {
		secret = rand.Text()
	}
	g.SetCookie(w, browserCookie, secret, browserLifetime)
	return secret
}

// Browser returns the secret from [Gate.MarkBrowser], or "".
func (*Gate) Browser(r *route.Request) string { return cookieValue(r.Request, browserCookie) }

// LeaveCause keeps the reason for a failed single sign-on for the page that the
// browser is sent to. In the address, anyone could make a link say anything.
func (g *Gate) LeaveCause(w http.ResponseWriter, cause string) {
	g.SetCookie(w, causeCookie, url.QueryEscape(cause), causeLifetime)
}

// TakeCause returns, once, what [Gate.LeaveCause] left, or "".
func (g *Gate) TakeCause(w http.ResponseWriter, r *route.Request) string {
	cause, _ := url.QueryUnescape(cookieValue(r.Request, causeCookie)) // "" if it is damaged
	if cause != "" {
		g.SetCookie(w, causeCookie, "", -time.Second)
	}
	return cause
}
