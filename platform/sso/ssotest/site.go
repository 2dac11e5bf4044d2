// Package ssotest runs sign-in providers on loopback for tests: OpenID Connect
// by oauth2-proxy/mockoidc, and a stand-in for GitHub. Neither shows a page:
// the authorize URL redirects straight back as the next queued person, or with
// access_denied if nobody is queued.
package ssotest

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync"
	"testing"
)

// The credentials that both providers expect.
const (
	ClientID     = "twofold-test"
	ClientSecret = "made-up-secret"
)

// site is what the providers share. Its lock is held around every request.
type site struct {
	server *httptest.Server

	mu       sync.Mutex
	down     bool
	requests int
	asked    url.Values
}

func (s *site) start(t testing.TB, handler http.Handler) {
	t.Helper()
	s.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.requests++
		if s.down {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		handler.ServeHTTP(w, r)
	}))
	t.Cleanup(s.Close)
}

// Close stops the provider for good: connections are refused.
func (s *site) Close() { s.server.Close() }

// SetDown makes the provider answer 503 to everything, or work again.
func (s *site) SetDown(down bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.down = down
}

// Requests counts the requests received so far.
func (s *site) Requests() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.requests
}

// LastAuthorization returns the query of the latest visit to the authorize URL.
func (s *site) LastAuthorization() url.Values {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.asked
}

// admits turns a visitor back unless the request has PKCE and someone is queued.
func (s *site) admits(w http.ResponseWriter, r *http.Request, queued int) bool {
	s.asked = r.URL.Query()
	switch {
	case s.asked.Get("client_id") != ClientID:
		sendBack(w, r, "error", "unauthorized_client")
	case s.asked.Get("code_challenge_method") != "S256" || s.asked.Get("code_challenge") == "":
		sendBack(w, r, "error", "invalid_request")
	case queued == 0:
		sendBack(w, r, "error", "access_denied")
	default:
		return true
	}
	return false
}

func sendBack(w http.ResponseWriter, r *http.Request, name, value string) {
	asked := r.URL.Query()
	http.Redirect(w, r, asked.Get("redirect_uri")+"?"+url.Values{name: {value}, "state": {asked.Get("state")}}.Encode(), http.StatusFound)
}

// Visit plays the browser at the provider: it opens the authorize URL and
// returns the callback URL that it is sent back to, without following it.
func Visit(t testing.TB, authorizeURL string) *url.URL {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, authorizeURL, http.NoBody)
	if err != nil {
		t.Fatalf("ssotest: %v", err)
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		t.Fatalf("ssotest: %v", err)
	}
	defer func() { _ = response.Body.Close() }()
	callback, err := response.Location()
	if err != nil {
		t.Fatalf("ssotest: the provider answered %s, not a redirect", response.Status)
	}
	return callback
}
