package signin_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

// ssoSite is a server with both providers.
type ssoSite struct {
	*twofoldtest.Server
	openID *ssotest.OpenID
	gitHub *ssotest.GitHub
}

func startWithSSO(t *testing.T, options ...twofoldtest.Option) ssoSite {
	t.Helper()
	server := twofoldtest.New(t)
	site := ssoSite{server, ssotest.StartOpenID(t, server.Clock.Now), ssotest.StartGitHub(t)}
	gitHub := site.gitHub.Options()
	maps.Copy(server.Env, map[string]string{
		"OPENID_CLIENT_ID": ssotest.ClientID, "OPENID_CLIENT_SECRET": ssotest.ClientSecret, "OPENID_ISSUER": site.openID.Options().Issuer,
		"GITHUB_CLIENT_ID": ssotest.ClientID, "GITHUB_CLIENT_SECRET": ssotest.ClientSecret,
		"GITHUB_AUTHORIZE_URL": gitHub.AuthorizeURL, "GITHUB_TOKEN_URL": gitHub.TokenURL, "GITHUB_API_URL": gitHub.APIURL,
	})
	for _, option := range options {
		option(server)
	}
	server.Restart()
	return site
}

// person is someone at the OpenID provider, with the email <name>@example.org.
func person(name string) ssotest.User {
	return ssotest.User{Subject: "id-" + name, Nickname: name, Email: strings.ToLower(name) + "@example.org"}
}

// visit goes from a route to the provider, and returns the callback's route.
func (s ssoSite) visit(c *apiclient.Client, route string) string {
	s.T.Helper()
	back := ssotest.Visit(s.T, c.Get(route).Want(302).Header.Get("Location"))
	callback, ours := strings.CutPrefix(back.String(), s.App.Site.Link(""))
	if !ours {
		s.T.Fatalf("the provider was told to come back to %s", back)
	}
	return callback
}

// as goes all the way from a route, as someone at the OpenID provider.
func (s ssoSite) as(who ssotest.User, c *apiclient.Client, route string) apiclient.Reply {
	s.T.Helper()
	s.openID.Queue(who)
	return c.Get(s.visit(c, route))
}

const (
	signInRoute = "/socialite/redirect/openid"
	linkRoute   = "/socialite/link/openid"
)

// enter signs in at a new browser.
func (s ssoSite) enter(who ssotest.User) *apiclient.Client {
	s.T.Helper()
	c := browser(s.Server)
	s.leadsTo(s.as(who, c, signInRoute), "/accounts")
	return c
}

// refuses expects a sign-in to fail with a code.
func (s ssoSite) refuses(who ssotest.User, code string) {
	s.T.Helper()
	c := browser(s.Server)
	s.leadsTo(s.as(who, c, signInRoute), "/error?err="+code)
	c.Get(me).Want(401)
}

func (s ssoSite) leadsTo(reply apiclient.Reply, route string) apiclient.Reply {
	s.T.Helper()
	if got := reply.Want(302).Header.Get("Location"); got != s.App.Site.Path(route) {
		s.T.Fatalf("sent to %s, want %s: %s", got, route, reply.Body)
	}
	return reply
}
