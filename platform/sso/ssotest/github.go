package ssotest

import (
	"crypto/rand"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"golang.org/x/oauth2"

	"github.com/twofold/twofold/platform/sso"
)

// GitHubUser is a person at GitHub. Each also has a verified second email that is not the primary one.
type GitHubUser struct {
	ID    int64  `json:"id"`
	Login string `json:"login"`
	Name  string `json:"name"`
	// Email is the primary email.
	Email string `json:"email"`
	// Unverified marks the primary email as not verified.
	Unverified bool `json:"-"`
}

// GitHub stands in for github.com and its API. It is safe for concurrent use.
type GitHub struct {
	site
	queue  []GitHubUser
	codes  map[string]grant
	tokens map[string]GitHubUser
}

type grant struct {
	user  GitHubUser
	asked url.Values
}

// StartGitHub starts the stand-in and stops it when the test ends.
func StartGitHub(t testing.TB) *GitHub {
	t.Helper()
	g := &GitHub{codes: map[string]grant{}, tokens: map[string]GitHubUser{}}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /login/oauth/authorize", g.authorize)
	routes.HandleFunc("POST /login/oauth/access_token", g.token)
	routes.HandleFunc("GET /api/user", api(g, func(user GitHubUser) GitHubUser { return user }))
	routes.HandleFunc("GET /api/user/emails", api(g, emailsOf))
	g.start(t, routes)
	return g
}

// Options reach the stand-in.
func (g *GitHub) Options() sso.GitHubOptions {
	return sso.GitHubOptions{
		ClientID: ClientID, ClientSecret: ClientSecret, APIURL: g.server.URL + "/api",
		AuthorizeURL: g.server.URL + "/login/oauth/authorize", TokenURL: g.server.URL + "/login/oauth/access_token",
	}
}

// Queue adds a person to those who will sign in, in order.
func (g *GitHub) Queue(user GitHubUser) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.queue = append(g.queue, user)
}

func (g *GitHub) authorize(w http.ResponseWriter, r *http.Request) {
	if !g.admits(w, r, len(g.queue)) {
		return
	}
	code := rand.Text()
	g.codes[code], g.queue = grant{user: g.queue[0], asked: r.URL.Query()}, g.queue[1:]
	sendBack(w, r, "code", code)
}

// token answers as GitHub does: with a form, and with 200 even for an error.
func (g *GitHub) token(w http.ResponseWriter, r *http.Request) {
	code := r.FormValue("code")
	granted, known := g.codes[code]
	answer := url.Values{}
	switch {
	case r.FormValue("client_id") != ClientID || r.FormValue("client_secret") != ClientSecret:
		answer.Set("error", "incorrect_client_credentials")
	case !known || oauth2.S256ChallengeFromVerifier(r.FormValue("code_verifier")) != granted.asked.Get("code_challenge"):
		answer.Set("error", "bad_verification_code")
	case r.FormValue("redirect_uri") != granted.asked.Get("redirect_uri"):
		answer.Set("error", "redirect_uri_mismatch")
	default:
		delete(g.codes, code)
		answer = url.Values{"access_token": {rand.Text()}, "token_type": {"bearer"}}
		g.tokens[answer.Get("access_token")] = granted.user
	}
	w.Header().Set("Content-Type", "application/x-www-form-urlencoded")
	_, _ = w.Write([]byte(answer.Encode()))
}

func api[T any](g *GitHub, answer func(GitHubUser) T) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		user, ok := g.tokens[strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")]
		if !ok {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(answer(user))
	}
}

type email struct {
	Email    string `json:"email"`
	Primary  bool   `json:"primary"`
	Verified bool   `json:"verified"`
}

func emailsOf(user GitHubUser) []email {
	return []email{{Email: user.Email, Primary: true, Verified: !user.Unverified}, {Email: "second@example.org", Verified: true}}
}
