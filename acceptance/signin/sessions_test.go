package signin_test

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAnIdleBrowserIsSignedOut(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	script := ada.Script()
	for range 2 {
		server.Clock.Advance(15 * time.Minute)
		ada.Get(me).Want(200)
	}
	server.Restart()
	cookie := ada.HTTP.Jar.Cookies(&url.URL{Scheme: "http", Host: "127.0.0.1", Path: "/"})[0].String()

	server.Clock.Advance(14 * time.Minute)
	script.Get(me).Want(200)
	server.Clock.Advance(time.Minute + time.Second)
	ada.Get(me).Want(418).Has("@this", `{"message":"inactivity detected"}`)
	server.With("Cookie", cookie).Get(me).Want(401)
	script.Get(ada.Path("/authentications")).Has("#.duration", `["45 minutes"]`)
}

func TestACookieLastsNinetyDaysHoweverActive(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	ada.Prefer("kickUserAfter", 0)
	bo.Prefer("kickUserAfter", -1)
	server.Clock.Advance(89 * 24 * time.Hour)
	ada.Get(me).Want(200)
	bo.Get(me).Want(200)
	server.Clock.Advance(24 * time.Hour)
	ada.Get(me).Want(401)
}

func TestOnlyABrowserMovesTheLastVisit(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	admin, bo := server.Register("Ada").Script(), server.Register("Bo")
	bo.Prefer("kickUserAfter", 0)
	script := bo.Script()

	server.Clock.Advance(3 * time.Hour)
	script.Get(me).Want(200)
	admin.Get(bo.Path("")).Has("info.last_seen_at", `"3 hours ago"`)

	same(t, "answers", apiclient.Together(10, func(int) apiclient.Reply { return bo.Get(me) }), map[int]int{200: 10})
	server.Clock.Advance(10 * time.Minute)
	bo.Get(me).Want(200)
	admin.Get(bo.Path("")).Has("info.last_seen_at", `"10 minutes ago"`)
	same(t, "visits", len(twofoldtest.EventsOf[events.UserVisited](server)), 1)
}

func TestEverythingLiesUnderTheSubdirectory(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t, twofoldtest.Env("APP_SUBDIRECTORY", "team/2fa"))
	ada := site.Register("Ada")
	k := addKey(site.Server, ada)
	for _, reply := range []apiclient.Reply{
		ada.Login(), k.signIn(ada.Client, ""), ada.Get(signInRoute), ada.Get("/socialite/callback/openid"),
		site.as(person("Bo"), ada.Client, signInRoute), ada.Get("/user/logout"),
	} {
		cookie, err := http.ParseSetCookie(reply.Header.Get("Set-Cookie"))
		if err != nil || cookie.Path != "/team/2fa" || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode {
			t.Errorf("the cookie %v: %v", cookie, err)
		}
	}
	site.enter(person("Bo")).Get(me).Want(200)
	site.leadsTo(site.Get("/socialite/callback/openid"), "/error?err=sso_failed")

	outside := apiclient.New(t, func() string { return "http://" + site.App.Address.String() })
	variable := regexp.MustCompile(`\{[^}]*\}`)
	for _, r := range site.Router.Routes() {
		if path := variable.ReplaceAllString(r.Path, "1"); !slices.Contains([]string{"/", "/up", "/ready"}, path) {
			outside.Do(r.Method, path, nil).Want(404)
		}
	}
}
