package gate

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
)

const sessionCookie = "twofold_session"

func (*Gate) sessionSecret(r *http.Request) string { return cookieValue(r, sessionCookie) }

func cookieValue(r *http.Request, name string) string {
	cookie, err := r.Cookie(name)
	if err != nil {
		return ""
	}
	return cookie.Value
}

// SignIn gives the browser a new session for caller, who becomes the request's.
func (g *Gate) SignIn(w http.ResponseWriter, r *route.Request, caller state.Caller) error {
	if old := g.sessionSecret(r.Request); old != "" {
		if err := g.sessions.Forget(r.Context(), old); err != nil {
			return err
		}
	}
	secret, err := g.sessions.Start(r.Context(), caller)
	if err != nil {
		return err
	}
	r.Caller = caller
	g.SetCookie(w, sessionCookie, secret, signin.SessionLifetime)
	return nil
}

// Renew is [Gate.SignIn] if a command has changed the request's sign-in.
func (g *Gate) Renew(w http.ResponseWriter, r *route.Request, caller state.Caller) error {
	if caller.SignIn == r.Caller.SignIn {
		return nil
	}
	return g.SignIn(w, r, caller)
}

func (g *Gate) resume(w http.ResponseWriter, r *route.Request, secret string) (state.Caller, error) {
	visitor := r.Caller
	visitor.AboutCredentials = aboutCredentials(r.Route)
	caller, err := g.sessions.Resume(r.Context(), visitor, secret)
	if errors.Is(err, signin.ErrIdle) {
		g.SetCookie(w, sessionCookie, "", -time.Second)
	}
	return caller, err
}

// SignOut ends the browser's session, if it has one.
func (g *Gate) SignOut(w http.ResponseWriter, r *route.Request) error {
	secret := g.sessionSecret(r.Request)
	if secret == "" {
		return nil
	}
	g.SetCookie(w, sessionCookie, "", -time.Second)
	return g.sessions.End(r.Context(), r.Caller.Client, secret)
}

// SetCookie sets a cookie that scripts cannot read, for this site's paths
// alone. A negative lifetime deletes it.
func (g *Gate) SetCookie(w http.ResponseWriter, name, value string, lifetime time.Duration) {
	// A reply that signs one user out and another in must carry only the last.
	w.Header()["Set-Cookie"] = slices.DeleteFunc(w.Header()["Set-Cookie"], func(set string) bool { return strings.HasPrefix(set, name+"=") })
	http.SetCookie(w, &http.Cookie{ //nolint:gosec // Secure is set whenever the site is on HTTPS
		Name: name, Value: value, Path: cmp.Or(g.site.Prefix, "/"), MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, Secure: g.site.SecureCookies, SameSite: http.SameSiteLaxMode,
	})
}
