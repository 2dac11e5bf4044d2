package signin_test

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// startLimited has the default limits, and lets a test choose its address.
func startLimited(t *testing.T, options ...twofoldtest.Option) *twofoldtest.Server {
	t.Helper()
	defaults := func(s *twofoldtest.Server) {
		delete(s.Env, "LOGIN_THROTTLE")
		delete(s.Env, "THROTTLE_API")
		s.Env["TRUSTED_PROXIES"] = "127.0.0.1"
	}
	return twofoldtest.Start(t, append([]twofoldtest.Option{defaults}, options...)...)
}

func from(server *twofoldtest.Server, address string) *apiclient.Client {
	return browser(server).With("X-Forwarded-For", address)
}

func tryPassword(c *apiclient.Client, email, password string) apiclient.Reply {
	return c.Post("/user/login", fields{"email": email, "password": password})
}

func TestFiveFailuresLockAnEmailAtAnAddress(t *testing.T) {
	t.Parallel()
	server := startLimited(t)
	ada := server.Register("Ada")
	known, unknown := from(server, "2001:db8::1"), from(server, "192.0.2.2")
	for range 5 {
		tryPassword(known, ada.Email, "wrong").Want(401)
		tryPassword(unknown, "nobody@example.org", "wrong").Want(401)
	}
	server.Restart()
	server.Clock.Advance(20 * time.Second)

	locked := tryPassword(from(server, "2001:db8::2"), " ADA@example.org", ada.Password).Want(429)
	same(t, "Retry-After", locked.Header.Get("Retry-After"), "40")
	same(t, "an unknown email's lockout", string(tryPassword(unknown, "nobody@example.org", "wrong").Body), string(locked.Body))
	tryPassword(unknown, ada.Email, ada.Password).Want(200)

	server.Clock.Advance(40 * time.Second)
	for range 2 { // a success clears the count
		for range 4 {
			tryPassword(known, ada.Email, "wrong").Want(401)
		}
		tryPassword(known, ada.Email, ada.Password).Want(200)
	}
	server.NeverStoredPlain("nobody@example.org", "2001:db8::")
}

func TestParallelGuessesDoNotSlipThrough(t *testing.T) {
	t.Parallel()
	server := startLimited(t)
	ada := server.Register("Ada")
	same(t, "answers", apiclient.Together(50, func(int) apiclient.Reply { return tryPassword(server.Client, ada.Email, "wrong") }), map[int]int{401: 5, 429: 45})
}

func TestAnAddressGetsTenAttemptsOfAnyKind(t *testing.T) {
	t.Parallel()
	server := startLimited(t)
	ada, visitor := server.Register("Ada"), from(server, "192.0.2.1")
	k := addKey(server, ada)
	for i := range 8 {
		tryPassword(visitor, fmt.Sprintf("%d@example.org", i), "wrong").Want(401)
	}
	k.signIn(visitor, "").Want(200)
	visitor.Get(signInRoute).Want(302)

	for _, refused := range []apiclient.Reply{tryPassword(visitor, ada.Email, ada.Password), k.signIn(visitor, ""), visitor.Get(signInRoute)} {
		same(t, "the limit", refused.Want(429).Header.Get("X-RateLimit-Limit"), "10")
	}
	ada.Login().Want(200)
}

func TestGuessingTheCurrentPasswordIsLimited(t *testing.T) {
	t.Parallel()
	server := startLimited(t)
	server.Register("Ada")
	bo := server.Register("Bo")
	guess := func(i int, password string) apiclient.Reply {
		thief := bo.With("X-Forwarded-For", fmt.Sprintf("192.0.2.%d", i))
		switch i % 3 {
		case 0:
			return thief.Put("/user", fields{"name": "Bo", "email": "thief@example.org", "password": password})
		case 1:
			return thief.Patch("/user/password", fields{"currentPassword": password, "password": "stolen goods", "password_confirmation": "stolen goods"})
		}
		return thief.Do("DELETE", "/user", fields{"password": password})
	}
	same(t, "wrong guesses", apiclient.Together(30, func(i int) apiclient.Reply { return guess(i, "wrong") }), map[int]int{400: 5, 429: 25})
	same(t, "right guesses", apiclient.Together(3, func(i int) apiclient.Reply { return guess(i, bo.Password) }), map[int]int{429: 3})
	server.Clock.Advance(time.Minute)
	guess(0, bo.Password).Want(200)
}

func TestTheAPILimitCountsUsersAndStrangersApart(t *testing.T) {
	t.Parallel()
	server := startLimited(t, twofoldtest.Env("THROTTLE_API", "3"))
	ada, bo := server.Register("Ada"), server.Register("Bo")
	script := ada.Script()
	for i, caller := range []*apiclient.Client{ada.Client, script, script.With("X-Forwarded-For", "192.0.2.1")} {
		same(t, "remaining", caller.Get(me).Want(200).Header.Get("X-RateLimit-Remaining"), strconv.Itoa(2-i))
	}
	refused := script.Get("/api/v1/users/99").Want(429)
	same(t, "headers", []string{refused.Header.Get("Retry-After"), refused.Header.Get("X-RateLimit-Limit")}, []string{"60", "3"})

	stranger := server.Bearer("made up").With("X-Forwarded-For", "192.0.2.1")
	same(t, "a stranger", apiclient.Together(5, func(int) apiclient.Reply { return stranger.Get(me) }), map[int]int{401: 3, 429: 2})
	stranger.Post("/webauthn/login/options", nil).Want(429)
	stranger.Get("/up").Want(200)
	bo.With("X-Forwarded-For", "192.0.2.1").Get(me).Want(200)

	server.Clock.Advance(time.Minute)
	script.Get(me).Want(200)
}

func TestACrowdOfSignInsAllGetIn(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	same(t, "answers", apiclient.Together(200, func(int) apiclient.Reply { return ada.Elsewhere().Login() }), map[int]int{200: 200})
}

func TestAnImportGetsMoreCalls(t *testing.T) {
	t.Parallel()
	server := startLimited(t, twofoldtest.Env("THROTTLE_API", "3"), twofoldtest.Env("THROTTLE_API_DURING_IMPORT", "2"))
	ada := server.Register("Ada")
	importer := ada.With("Referer", server.URL()+"/account/import")
	same(t, "answers", apiclient.Together(7, func(i int) apiclient.Reply {
		return importer.Post("/api/v1/twofaccounts", fields{"account": strconv.Itoa(i), "otp_type": "totp", "secret": "JBSWY3DPEHPK3PXP"})
	}), map[int]int{201: 5, 429: 2})
	ada.Get(ada.Path("")).Want(200).Has("info.twofaccounts_count", "5")
}
