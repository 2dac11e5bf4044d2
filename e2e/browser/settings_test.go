package browser_test

import (
	"fmt"
	"maps"
	"net/http"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

func TestSettingsAndTheLock(t *testing.T) {
	server := browser.Start(t)
	ada := server.Register("Ada")
	tab := browser.OpenAs(t, server, ada)
	tab.Go("/settings/tokens")
	tab.Fill("Name of a new token", "Browser extension")
	tab.Follow("Create token")
	tab.Inspect("tokens")

	tab.Follow("Preferences")
	tab.Inspect("preferences")
	tab.Choose("Theme", "Dark")
	tab.Choose("Auto-lock", "After 5 minutes")
	tab.Follow("Save changes")
	if scheme := browser.Eval[string](tab, "getComputedStyle(document.body).colorScheme"); scheme != "dark" {
		t.Errorf("on a light device, the theme preference gives %q", scheme)
	}

	// Typing puts the lock off, and tells the server; staying away does not.
	const passMinutes = `{ const before = Date.now; Date.now = () => before() + %d * 60_000; }`
	for range 2 {
		browser.Eval[chromedp.Void](tab, fmt.Sprintf(passMinutes, 4))
		tab.Press("a")
	}
	tab.Await(`performance.getEntriesByType("resource").filter(({ initiatorType }) => initiatorType === "fetch").length === 2`)
	tab.At("/settings/preferences")
	tab.Load(http.StatusOK, chromedp.Evaluate[chromedp.Void](fmt.Sprintf(passMinutes, 5)))
	tab.Sees("signed out to keep your codes safe")

	browser.Eval[chromedp.Void](tab, "history.back()")
	tab.Await(`performance.getEntriesByType("navigation")[0].type !== "navigate"`)
	tab.At("/login")
	tab.Lacks("Preferences")
	tab.SignIn(ada.Email, ada.Password)
	tab.At("/settings/preferences")
}

func TestSigningOutClearsEveryTab(t *testing.T) {
	server := browser.Start(t)
	tab := browser.OpenAs(t, server, server.Register("Ada"))
	other := tab.Beside()
	other.Go("/settings/tokens")
	tab.Follow("Sign out")
	other.At("/login")
}

func TestSigningInThroughAProvider(t *testing.T) {
	browser.Journey(t, func(t *testing.T, server *harness.Instance) {
		provider := ssotest.StartOpenID(t, time.Now)
		maps.Copy(server.Env, map[string]string{
			"OPENID_ISSUER": provider.Options().Issuer, "OPENID_CLIENT_ID": ssotest.ClientID, "OPENID_CLIENT_SECRET": ssotest.ClientSecret,
		})
		server.Serve()
		server.Register("Ada").Set("useSsoOnly", true)
		tab := browser.Open(t, server)
		tab.Go("/settings/account")
		tab.Inspect("sign-in-sso")
		provider.Queue(ssotest.User{Subject: "bo-1", Name: "Bo", Email: "bo@example.org"})
		tab.Follow("Continue with OpenID Connect")
		tab.Sees("OpenID Connect manages your name")
		tab.Inspect("account-sso")
	})
}
