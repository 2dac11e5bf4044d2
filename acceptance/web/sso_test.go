package web_test

import (
	"net/http"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

// throughProvider clicks a link that leads to a provider, and comes back.
func throughProvider(page shownPage, words string) shownPage {
	t := page.browser.T
	t.Helper()
	away := page.browser.Get(attribute(page.worded("a", words), "href")).Want(http.StatusFound)
	return openPage(page.browser, ssotest.Visit(t, away.Header.Get("Location")).RequestURI())
}

func TestSingleSignOn(t *testing.T) {
	t.Parallel()
	server := twofoldtest.New(t)
	provider := ssotest.StartOpenID(t, server.Clock.Now)
	server.Env["OPENID_ISSUER"], server.Env["OPENID_CLIENT_ID"], server.Env["OPENID_CLIENT_SECRET"] = provider.Options().Issuer, ssotest.ClientID, ssotest.ClientSecret
	server.Restart()
	ada, bo := server.Register("Ada"), server.Register("Bo")
	const button = "Continue with OpenID Connect"
	identity := ssotest.User{Subject: "bo-1", Name: "Bo", Email: bo.Email}

	provider.Queue(identity)
	throughProvider(openPage(server.Client, "/login"), button).is(http.StatusOK, "/error?err=sso_email_already_used").shows("link this identity")
	openPage(server.Client, "/error?err=call+us+now").shows("That did not work").hides("call us")

	ada.Set("useSsoOnly", true)
	provider.Queue(identity)
	login := openPage(bo.Client, "/settings/tokens").shows("Sign in as an administrator").hides("/register")
	throughProvider(login.follow("Link your account"), "Link OpenID Connect")
	provider.Queue(identity)
	throughProvider(login, button).is(http.StatusOK, "/settings/tokens").shows("Tokens are not available")
	openPage(ada.Client, "/admin/users/2").shows("ID at OpenID Connect", "bo-1")

	unlink := openPage(bo.Client, "/settings/account").follow("Unlink OpenID Connect")
	unlink.send("Unlink").shows("your only way in")
	ada.Set("useSsoOnly", false)
	unlink.send("Unlink").is(http.StatusOK, "/settings/account").shows("is unlinked", "Not linked")

	provider.Queue(ssotest.User{Subject: "cy-1", Name: "Cy", Email: "cy@example.org"})
	throughProvider(openPage(server.Client, "/settings/account"), button).shows("OpenID Connect manages your name").hides("Change password", "Unlink")
}
