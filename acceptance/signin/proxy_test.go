package signin_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func startBehindProxy(t *testing.T, options ...twofoldtest.Option) *twofoldtest.Server {
	t.Helper()
	return twofoldtest.Start(t, append([]twofoldtest.Option{
		twofoldtest.Env("AUTHENTICATION_GUARD", "reverse-proxy-guard"), twofoldtest.Env("TRUSTED_PROXIES", "127.0.0.0/8"),
		twofoldtest.Env("AUTH_PROXY_HEADER_FOR_EMAIL", "HTTP_REMOTE_EMAIL"),
	}, options...)...)
}

func TestTheProxyNamesTheUser(t *testing.T) {
	t.Parallel()
	server := startBehindProxy(t)
	ada, kay := server.With("Remote-User", "Ada"), server.With("Remote-User", "Kay Ng")
	ada.Get(me).Want(200).Has("[name,email,is_admin,authenticated_by_proxy]", `["Ada","ada@remote",true,true]`)
	ada.Set("disableRegistration", true)
	ada.Set("useSsoOnly", true)

	same(t, "parallel first requests", apiclient.Together(10, func(int) apiclient.Reply { return kay.Get(me) }), map[int]int{200: 10})
	kay.Get("/api/v1/users").Want(403)
	server.With("Remote-User", "KAY NG").Get(me).Has("[id,email]", `[2,"kay-ng@remote"]`)
	server.With("Remote-User", "\u212Aay Ng").Get(me).Want(403)
	server.With("Remote-User", strings.Repeat("n", 192)).Get(me).Want(403).Says("191")

	kay.With("Remote-Email", "Kay@example.org").Get(me).Has("email", `"kay@example.org"`)
	for _, unusable := range []string{"kay@example.org", "not an address"} {
		ada.With("Remote-Email", unusable).Get(me).Has("[id,email]", `[1,"ada@remote"]`)
	}
	ada.Get("/api/v1/users").Has("#.name", `["Ada","Kay Ng"]`)
}

func TestOnlyATrustedProxyIsBelieved(t *testing.T) {
	t.Parallel()
	server := startBehindProxy(t)
	server.Get(me).Want(407).Says("Remote-User")
	server.With("Remote_User", "Ada").Get(me).Want(407)
	twice := server.With("Remote-User", "Ada")
	twice.Header.Add("Remote-User", "Bo")
	twice.Get(me).Want(407)

	server.Env["TRUSTED_PROXIES"] = "192.0.2.1"
	server.Restart()
	server.With("Remote-User", "Ada").With("X-Forwarded-For", "192.0.2.1").Get(me).Want(403).Says("TRUSTED_PROXIES")
	server.Get("/up").Want(200)

	server.Stop()
	for _, bad := range []string{"", "proxy.example.org"} {
		server.Env["TRUSTED_PROXIES"] = bad
		if err := server.TryStart(); err == nil || !strings.Contains(err.Error(), "TRUSTED_PROXIES") {
			t.Errorf("starting with TRUSTED_PROXIES=%s: %v", bad, err)
		}
	}
}

func TestTheProxyReplacesEveryOtherWayIn(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("TRUSTED_PROXIES", "127.0.0.1"))
	before := server.Register("Ada")
	script := before.Script()
	server.Env["AUTHENTICATION_GUARD"] = "reverse-proxy-guard"
	server.Restart()

	before.Get(me).Want(407)
	script.Get(me).Want(407)
	ada := server.With("Remote-User", "ada")
	for _, request := range []string{
		"POST /user", "POST /user/login", "PUT /user", "PATCH /user/password", "DELETE /user", "GET /user/logout",
		"GET /oauth/personal-access-tokens", "POST /oauth/personal-access-tokens",
		"GET /webauthn/credentials", "POST /webauthn/register/options", "POST /webauthn/login", "GET " + signInRoute, "GET " + linkRoute,
	} {
		method, path, _ := strings.Cut(request, " ")
		ada.Do(method, path, nil).Want(405).Says("proxy")
	}
	foreign := ada.With("Sec-Fetch-Site", "cross-site")
	foreign.Get(me).Want(403)
	foreign.With("Authorization", "Bearer anything").Put("/api/v1/settings/enableSharing", fields{"value": true}).Want(403)
}

func TestTheFirstAccountThroughTheProxy(t *testing.T) {
	t.Parallel()
	server := startBehindProxy(t, twofoldtest.Env("FIRST_ADMIN", "ada"))
	forwarded := server.With("X-Forwarded-For", "192.0.2.7")
	forwarded.With("Remote-User", "Bo").Get(me).Want(403).Says("FIRST_ADMIN")
	forwarded.With("Remote-User", "Ada").Get(me).Has("is_admin", "true")
	forwarded.With("Remote-User", "Bo").Get(me).Has("is_admin", "false")
}

func TestAProxyUserIsRecordedAfterFifteenIdleMinutes(t *testing.T) {
	t.Parallel()
	server := startBehindProxy(t)
	ada := server.With("Remote-User", "Ada")
	for _, step := range []struct {
		idle    time.Duration
		records string
	}{{0, "[null]"}, {14 * time.Minute, "[null]"}, {14 * time.Minute, "[null]"}, {16 * time.Minute, "[null,null]"}} {
		server.Clock.Advance(step.idle)
		ada.Get("/api/v1/user/authentications").Want(200).Has("#.login_method", step.records)
	}
	same(t, "visits", len(twofoldtest.EventsOf[events.UserVisited](server)), 1)
}

func TestForwardedAddresses(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	for _, c := range []struct{ trusted, variable, header, value, want string }{
		{"", "", "X-Forwarded-For", "192.0.2.7", "127.0.0.1"},
		{"", "CF_CONNECTING_IP", "Cf-Connecting-Ip", "192.0.2.7", "127.0.0.1"},
		{"10.0.0.1", "", "X-Forwarded-For", "192.0.2.7", "127.0.0.1"},
		{"127.0.0.1, 10.0.0.0/8", "", "X-Forwarded-For", "198.51.100.1, 192.0.2.7:4000, 10.1.1.1", "192.0.2.7"},
		{"*", "", "X-Forwarded-For", "198.51.100.1, [2001:db8::7]", "2001:db8::7"},
		{"*", "", "X-Forwarded-For", "192.0.2.7, <b>", "127.0.0.1"},
		{"*", "HTTP_CF_CONNECTING_IP", "Cf-Connecting-Ip", "192.0.2.7", "192.0.2.7"},
		{"*", "HTTP_CF_CONNECTING_IP", "X-Forwarded-For", "192.0.2.7", "127.0.0.1"},
	} {
		if server.Env["TRUSTED_PROXIES"] != c.trusted || server.Env["PROXY_HEADER_FOR_IP"] != c.variable {
			server.Env["TRUSTED_PROXIES"], server.Env["PROXY_HEADER_FOR_IP"] = c.trusted, c.variable
			server.Restart()
		}
		tryPassword(ada.With(c.header, c.value), ada.Email, ada.Password).Want(200)
		same(t, fmt.Sprint(c), ada.Get(ada.Path("/authentications")).At("0.ip_address").String(), c.want)
	}
}
