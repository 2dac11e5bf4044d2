package signin_test

import (
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

func TestSSORegistersAndThenKeepsTheProfileUpToDate(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	same(t, "requests to providers at start-up", site.openID.Requests()+site.gitHub.Requests(), 0)
	who := person("Ada")
	ada := site.enter(who)
	ada.Get(me).Has("[name,email,oauth_provider,is_admin]", `["Ada (id-Ada@openid)","ada@example.org","openid",true]`)
	ada.Get("/api/v1/users/1").Has("info.oauth_id", `"id-Ada"`)
	ada.Get("/api/v1/users/1/authentications").Has("#.login_method", "[null]")
	same(t, "PKCE", site.openID.LastAuthorization().Get("code_challenge_method"), "S256")

	site.Restart()
	who.Nickname, who.Email = "Countess", "Countess@example.org"
	site.enter(who).Get(me).Has("[id,name,email]", `[1,"Countess (id-Ada@openid)","countess@example.org"]`)

	ada.Put("/user", fields{"name": "Ada", "email": "ada@example.org", "password": "anything"}).Want(400).Says("provider")
	ada.Patch("/user/password", fields{"currentPassword": "anything", "password": "a new password", "password_confirmation": "a new password"}).Want(400).Says("provider")
	ada.Delete(linkRoute).Want(400)
	site.NeverStoredPlain("id-Ada", "countess@example.org")
}

func TestSigningInThroughGitHub(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	site.enter(ssotest.User{Subject: "42", Name: "Ada"}).Get(me).Has("email", `"42@openid"`)
	site.gitHub.Queue(ssotest.GitHubUser{ID: 42, Login: "bo", Email: "bo@example.org"})
	site.leadsTo(site.Get(site.visit(site.Client, "/socialite/redirect/github")), "/accounts")
	site.Get(me).Has("[id,name,email,oauth_provider,is_admin]", `[2,"bo (42@github)","bo@example.org","github",false]`)
}

func TestOpenIDByItsThreeURLs(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	urls := site.openID.OptionsByURL()
	maps.Copy(site.Env, map[string]string{"OPENID_ISSUER": "", "OPENID_AUTHORIZE_URL": urls.AuthorizeURL, "OPENID_TOKEN_URL": urls.TokenURL, "OPENID_USERINFO_URL": urls.UserinfoURL})
	site.Restart()
	site.enter(person("Ada")).Get(me).Has("email", `"ada@example.org"`)
}

func TestAStateWorksOnceInOneBrowserForTenMinutes(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	const failed = "/error?err=sso_failed"
	mine, other := browser(site.Server), browser(site.Server)
	other.Get(signInRoute).Want(302)
	site.openID.Queue(person("Ada"))
	callback := site.visit(mine, signInRoute)

	site.leadsTo(other.Get(callback), failed).Says("another browser")
	site.leadsTo(mine.Get(strings.Replace(callback, "state=", "state=X", 1)), failed)
	site.leadsTo(mine.Get(callback), "/accounts")
	asked := site.openID.Requests()
	site.leadsTo(mine.Get(callback), failed)
	same(t, "requests after a replay", site.openID.Requests(), asked)

	site.openID.Queue(person("Ada"))
	callback = site.visit(other, signInRoute)
	site.Clock.Advance(10 * time.Minute)
	site.leadsTo(other.Get(callback), failed)
	other.Get(me).Want(401)
}

func TestASpoiltIDTokenIsRefused(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	who := person("Ada")
	for _, who.Fault = range []ssotest.Fault{
		ssotest.WrongIssuer, ssotest.WrongAudience, ssotest.WrongSignature, ssotest.Unsigned,
		ssotest.WrongNonce, ssotest.NoNonce, ssotest.Expired, ssotest.NoIDToken, ssotest.WrongSubject,
	} {
		site.refuses(who, "sso_failed")
	}
	same(t, "users", len(twofoldtest.EventsOf[events.UserRegistered](site.Server)), 0)
}

func TestAnEmailNeverClaimsAUser(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	site.Register("Ada")
	site.refuses(ssotest.User{Subject: "x", Email: "ADA@example.org"}, "sso_email_already_used")
	site.refuses(ssotest.User{Subject: "x", Email: "ada@example.org", Unverified: true}, "sso_email_already_used")
	site.enter(ssotest.User{Subject: "x y", Email: "cy@example.org", Unverified: true}).Get(me).Has("email", `"x-y@openid"`)

	bo := person("Bo")
	site.enter(bo)
	site.enter(ssotest.User{Subject: bo.Subject, Email: "ada@example.org"}).Get(me).Has("[id,email]", `[3,"bo@example.org"]`)
	site.enter(ssotest.User{Subject: bo.Subject, Email: "new@example.org", Unverified: true}).Get(me).Has("[id,email]", `[3,"bo@example.org"]`)
}

func TestASubjectInAnotherCaseNeedsTheVerifiedEmail(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	site.enter(ssotest.User{Subject: "abc", Nickname: "Ada", Email: "ada@example.org"})
	site.enter(ssotest.User{Subject: "ABC", Nickname: "Ada", Email: "ada@example.org"}).Get(me).Has("id", "1")
	site.refuses(ssotest.User{Subject: "ABC", Email: "ada@example.org", Unverified: true}, "sso_email_already_used")
	site.enter(ssotest.User{Subject: "ABC", Nickname: "Ada", Email: "other@example.org"}).Get(me).Has("[id,name]", `[2,"Ada (ABC@openid) 2"]`)
}

func TestRegistrationRulesForSSO(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada := site.Register("Ada")
	ada.Set("restrictList", "ada@example.org")
	ada.Set("restrictRegistration", true)
	site.enter(person("Bo"))

	ada.Set("disableRegistration", true)
	site.refuses(person("Cy"), "sso_no_register")
	site.enter(person("Bo"))
	ada.Set("keepSsoRegistrationEnabled", true)
	site.enter(person("Cy"))

	site.openID.Queue(person("Bo"))
	callback := site.visit(site.Client, signInRoute)
	ada.Set("enableSso", false)
	site.leadsTo(site.Get(callback), "/error?err=sso_disabled")
	site.leadsTo(site.Get(signInRoute), "/error?err=sso_disabled")
}

func TestTheFirstAccountThroughSSO(t *testing.T) {
	t.Parallel()
	public := twofoldtest.Env("APP_URL", "http://2fa.example.org")
	for _, named := range []string{"Ada@example.org", "id-Ada", "id-Ada@openid"} {
		site := startWithSSO(t, public, twofoldtest.Env("FIRST_ADMIN", named))
		site.refuses(person("Bo"), "sso_first_account")
		site.refuses(ssotest.User{Subject: "x", Nickname: named, Email: "ada@example.org", Unverified: true}, "sso_first_account")
		site.enter(person("Ada")).Get(me).Has("is_admin", "true")
		site.enter(person("Bo")).Get(me).Has("is_admin", "false")
	}

	site := startWithSSO(t, public)
	site.refuses(person("Ada"), "sso_first_account")
	code := regexp.MustCompile(`\?setup_code=\w+`).FindString(site.Logged())
	site.leadsTo(site.as(person("Ada"), site.Client, signInRoute+code), "/accounts")
}

func TestTheAdminGroupDecidesTheRole(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t, twofoldtest.Env("OPENID_ADMIN_GROUP", "keepers"))
	site.enter(person("Ada")).Get(me).Has("is_admin", "true") // the last one stays

	bo := person("Bo")
	for _, groups := range [][]string{{"staff", "Keepers"}, {}, nil} {
		bo.Groups = []string{"staff", "keepers"}
		earlier := site.enter(bo)
		earlier.Get("/api/v1/settings").Want(200)
		bo.Groups = groups
		site.enter(bo).Get(me).Has("is_admin", "false")
		earlier.Get("/api/v1/settings").Want(403)
	}
	var demoters []events.Actor
	for _, recorded := range site.Events() {
		if _, is := recorded.Event.(events.UserDemoted); is {
			demoters = append(demoters, recorded.Actor)
		}
	}
	same(t, "who demoted", demoters, []events.Actor{events.SSO, events.SSO, events.SSO})
}

func TestABrokenProviderIsNamedAndPasswordsStillWork(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t, twofoldtest.Env("GITHUB_CLIENT_SECRET", ""))
	ada := site.Register("Ada")
	site.leadsTo(site.Get("/socialite/redirect/github"), "/error?err=sso_bad_provider_setup").Says("client secret is not set")
	site.leadsTo(site.Get("/socialite/redirect/other"), "/error?err=sso_bad_provider_setup")

	site.openID.SetDown(true)
	site.leadsTo(site.Get(signInRoute), "/error?err=sso_failed").Says("503")
	ada.Login().Want(200)
	site.openID.SetDown(false)
	site.leadsTo(site.Get(site.visit(site.Client, signInRoute)), "/error?err=sso_failed").Says("access_denied")
	site.enter(person("Bo"))

	site.Stop()
	site.Env["OPENID_HTTP_VERIFY_SSL_PEER"] = filepath.Join(t.TempDir(), "missing.pem")
	if err := site.TryStart(); err == nil || !strings.Contains(err.Error(), "OPENID_HTTP_VERIFY_SSL_PEER") {
		t.Errorf("starting with a missing CA file: %v", err)
	}
}

func TestNextStaysOnTheSite(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	for next, want := range map[string]string{
		"/settings/sso?done=1": "/settings/sso?done=1",
		"//example.org":        "/accounts", `/\example.org`: "/accounts", "https://example.org": "/accounts", "/a/../..": "/accounts",
	} {
		site.leadsTo(site.as(person("Ada"), site.Client, signInRoute+"?next="+url.QueryEscape(next)), want)
	}
}

func TestABrowserIsShownEveryRefusalAsAPage(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t, twofoldtest.Env("LOGIN_THROTTLE", "5"))
	const failed = "/error?err=sso_failed"
	visitor := site.With("Accept", "text/html,*/*;q=0.8")
	site.leadsTo(visitor.Get(linkRoute), failed)
	visitor.Get(failed).Says("Sign in to continue")
	site.Get(linkRoute).Want(401)

	for range 10 {
		site.Get(signInRoute).Want(302)
	}
	site.leadsTo(visitor.Get(signInRoute), failed)
	visitor.Get(failed).Says("Too many attempts")
	site.Get(signInRoute).Want(429)
}
