package web_test

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func signInAt(page shownPage, person *apiclient.Person) shownPage {
	page.browser.T.Helper()
	return page.send("Sign in", "Email", person.Email, "Password", person.Password)
}

func TestFirstRunBehindAPublicAddressNeedsTheCode(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("APP_URL", "http://vault.example.org"))
	link := regexp.MustCompile(`http://\S+setup_code=[0-9a-f]+`).FindString(server.Logged())
	application := []string{"Name", "Ada", "Email", "ada@example.org", "Password", "long enough", "Password again", "long enough"}

	openPage(server.Client, strings.TrimPrefix(link, "http://vault.example.org")).hides("Setup code")
	refused := openPage(server.Client, "/login").is(http.StatusOK, "/register").send("Create account", append(application, "Setup code", "a guess")...)
	refused.blames("Setup code", "server's log").holds("Name", "Ada").hides("long enough")
	refused.send("Create account", append(application, "Setup code", link)...)
	server.Get("/api/v1/user").Has("is_admin", "true")
}

func TestRegistration(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	form := openPage(server.Client, "/login").follow("Create an account")
	form.send("Create account", "Name", "ada", "Email", "nobody", "Password", "secret one", "Password again", "secret two").
		blames("Name", "taken").blames("Email", "valid address").blames("Password", "differ").
		holds("Name", "ada").holds("Email", "nobody").hides("secret one", "secret two")
	postForm(server.Client, "/register", url.Values{"name": {"\xff"}}).is(http.StatusBadRequest, "/register").shows("UTF-8")

	ada.Set("disableRegistration", true)
	form.send("Create account", "Name", "Bo", "Email", "bo@example.org", "Password", "secret one", "Password again", "secret one").
		is(http.StatusForbidden, "/register").shows("Registration is closed")
	openPage(server.Client, "/login").hides("/register")
}

func TestSigningInLeadsBackToWhereOneWas(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("APP_SUBDIRECTORY", "2fa"))
	ada := server.Register("Ada").Elsewhere()

	refused := openPage(ada.Client, "/admin/users?q=ada").send("Sign in", "Email", ada.Email, "Password", "not the one")
	refused.is(http.StatusUnauthorized, "/login").shows("email or password is wrong").holds("Email", ada.Email).hides("not the one")
	users := signInAt(refused, ada).is(http.StatusOK, "/admin/users?q=ada")

	for _, next := range []string{"//example.org", "https://example.org", `/\example.org`, "/\t/example.org", "/../other", "/%2e%2e/other", "settings"} {
		if to := ada.Get("/login?next=" + url.QueryEscape(next)).Header.Get("Location"); to != "/2fa/accounts" {
			t.Errorf("next=%q leads to %q", next, to)
		}
	}

	tokens := openPage(ada.Client, "/settings/tokens")
	users.send("Sign out").is(http.StatusOK, "/login").shows("You are signed out")
	openPage(ada.Client, "/login").hides("You are signed out")
	signInAt(tokens.send("Create token", "Name of a new token", "late"), ada).is(http.StatusOK, "/settings/tokens").shows("No tokens yet")

	server.Clock.Advance(16 * time.Minute)
	signInAt(openPage(ada.Client, "/settings/sign-ins").shows("signed out to keep your codes safe"), ada).
		is(http.StatusOK, "/settings/sign-ins").shows("Failed", "127.0.0.1", "Password")
}

func TestGuessingIsLockedOutOnThePageToo(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("LOGIN_THROTTLE", "1"))
	ada := server.Register("Ada").Elsewhere()
	refused := openPage(ada.Client, "/login").send("Sign in", "Email", ada.Email, "Password", "a guess")
	signInAt(refused, ada).is(http.StatusTooManyRequests, "/login").holds("Email", ada.Email)
}

func TestBehindAProxyThereIsNothingToSignInTo(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("AUTHENTICATION_GUARD", "reverse-proxy-guard"), twofoldtest.Env("TRUSTED_PROXIES", "127.0.0.1"),
		twofoldtest.Env("PROXY_LOGOUT_URL", "https://proxy.example.org/out"))
	openPage(server.Client, "/login").is(http.StatusProxyAuthRequired, "/login").shows("must name the user")

	ada := server.With("Remote-User", "ada")
	account := openPage(ada, "/settings/account").shows("The reverse proxy manages your name").hides("data-lock-after", "Change password", "Delete my account")
	if to := attribute(account.worded("a", "Sign out"), "href"); to != "https://proxy.example.org/out" {
		t.Errorf("signing out leads to %q", to)
	}
	account.follow("Tokens").shows("Tokens are not available").follow("Passkeys").shows("Passkeys are not available").follow("Preferences").hides("Auto-lock")
}
