package ssotest

import (
	"net/http"
	"testing"
	"time"

	"github.com/oauth2-proxy/mockoidc"

	"github.com/twofold/twofold/platform/sso"
)

// OpenID is an OpenID Connect provider. It is safe for concurrent use.
type OpenID struct {
	site
	mock  *mockoidc.MockOIDC
	now   func() time.Time
	queue []User
}

// StartOpenID starts a provider and stops it when the test ends. It dates its
// tokens by now, or by the system's clock if now is nil.
func StartOpenID(t testing.TB, now func() time.Time) *OpenID {
	t.Helper()
	mock, err := mockoidc.NewServer(nil)
	if err != nil {
		t.Fatalf("ssotest: %v", err)
	}
	mock.ClientID, mock.ClientSecret = ClientID, ClientSecret
	if now == nil {
		now = time.Now
	}
	o := &OpenID{mock: mock, now: now}
	routes := http.NewServeMux()
	routes.HandleFunc(mockoidc.DiscoveryEndpoint, mock.Discovery)
	routes.HandleFunc(mockoidc.JWKSEndpoint, mock.JWKS)
	routes.HandleFunc(mockoidc.AuthorizationEndpoint, o.authorize)
	routes.HandleFunc(mockoidc.TokenEndpoint, o.token)
	routes.HandleFunc(mockoidc.UserinfoEndpoint, mock.Userinfo)
	o.start(t, routes)
	// Never started: mockoidc only builds its URLs from it.
	mock.Server = &http.Server{Addr: o.server.Listener.Addr().String(), ReadHeaderTimeout: time.Second}
	return o
}

// Options reach the provider by discovery.
func (o *OpenID) Options() sso.OpenIDOptions {
	return sso.OpenIDOptions{ClientID: ClientID, ClientSecret: ClientSecret, Issuer: o.mock.Issuer(), Now: o.now}
}

// OptionsByURL reach the provider by its three URLs.
func (o *OpenID) OptionsByURL() sso.OpenIDOptions {
	return sso.OpenIDOptions{
		ClientID: ClientID, ClientSecret: ClientSecret, Now: o.now,
		AuthorizeURL: o.mock.AuthorizationEndpoint(), TokenURL: o.mock.TokenEndpoint(), UserinfoURL: o.mock.UserinfoEndpoint(),
	}
}

// Queue adds a person to those who will sign in, in order.
func (o *OpenID) Queue(user User) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.queue = append(o.queue, user)
}

func (o *OpenID) authorize(w http.ResponseWriter, r *http.Request) {
	if !o.admits(w, r, len(o.queue)) {
		return
	}
	o.mock.QueueUser(visitor{User: o.queue[0], signedInAt: o.now()})
	o.queue = o.queue[1:]
	o.mock.Authorize(w, r)
}

func (o *OpenID) token(w http.ResponseWriter, r *http.Request) {
	o.mock.FastForward(o.now().Sub(o.mock.Now()))
	if session, err := o.mock.SessionStore.GetSessionByID(r.FormValue("code")); err == nil {
		if who, ok := session.User.(visitor); ok {
			w = tamperer{ResponseWriter: w, fault: who.Fault}
		}
	}
	o.mock.Token(w, r)
}
