package signin_test

import (
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
)

func TestLinkingAndUnlinking(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo := site.Register("Ada"), site.Register("Bo")
	work := ssotest.User{Subject: "work-7", Nickname: "B", Email: "b@example.net"}

	site.leadsTo(site.as(work, bo.Client, linkRoute), "/accounts")
	bo.Get("/socialite/links").Want(200).Has("#.[provider,oauth_id,founding]", `[["openid","work-7",false]]`)
	laptop, phone := site.enter(work), site.enter(work)
	phone.Get(me).Has("[name,email,oauth_provider]", `["Bo","bo@example.org","openid"]`)
	bo.Put("/user", fields{"name": "Bob", "email": bo.Email, "password": bo.Password}).Want(200)

	site.leadsTo(site.as(work, ada.Client, linkRoute), "/error?err=sso_already_linked")
	site.leadsTo(site.as(person("Cy"), bo.Client, linkRoute), "/error?err=sso_already_linked")

	laptop.Delete(linkRoute).Want(204)
	laptop.Get(me).Want(200).Has("oauth_provider", "null")
	phone.Get(me).Want(401)

	site.Clock.Advance(time.Second)
	site.leadsTo(site.as(work, bo.Client, linkRoute), "/accounts")
	phone.Get(me).Want(401)
}

func TestOnlyTheUserThemselvesCanLink(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo := site.Register("Ada"), site.Register("Bo")
	site.Get(linkRoute).Want(401)
	bo.Script().Get(linkRoute).Want(401)
	bo.With("Sec-Fetch-Site", "cross-site").Get(linkRoute).Want(403)

	site.openID.Queue(person("Ada"))
	callback := site.visit(ada.Client, linkRoute)
	site.leadsTo(bo.Get(callback), "/error?err=sso_failed")
	ada.Post("/user/login", fields{"email": bo.Email, "password": bo.Password}).Want(200)
	site.leadsTo(ada.Get(callback), "/error?err=sso_failed")

	stale := person("Cy")
	stale.Fault = ssotest.StaleSignIn
	site.leadsTo(site.as(stale, bo.Client, linkRoute), "/error?err=sso_failed")
	same(t, "links", len(twofoldtest.EventsOf[events.IdentityLinked](site.Server)), 0)
}

func TestReplacingAnAdministratorsPasswordRevokesPasskeysAndLinks(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	bo := site.Register("Ada").Create("Bo", false)
	bo.Login().Want(200)
	k, planted := addKey(site.Server, bo), ssotest.User{Subject: "planted"}
	site.leadsTo(site.as(planted, bo.Client, linkRoute), "/accounts")
	bo.Prefer("useWebauthnOnly", true)
	k.signIn(bo.Client, "").Want(200)
	change := func(next string) apiclient.Reply {
		current := bo.Password
		bo.Password = next
		return bo.Patch("/user/password", fields{"currentPassword": current, "password": next, "password_confirmation": next}).Want(200)
	}

	change("a password of my own").Says("revoked")
	bo.Get(me).Want(200).Has("oauth_provider", "null")
	k.signIn(browser(site.Server), "").Want(401)
	site.enter(planted).Get(me).Has("id", "3")
	bo.Elsewhere().Login().Want(200)

	own := addKey(site.Server, bo)
	change("another of my own")
	own.signIn(browser(site.Server), "").Want(200)
}

func TestDeletingAUserFreesTheirIdentityAndPasskey(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo := site.Register("Ada"), site.enter(person("Bo"))
	k := addKey(site.Server, &apiclient.Person{Client: bo})
	ada.Delete("/api/v1/users/2").Want(204)
	bo.Get(me).Want(401)
	k.signIn(browser(site.Server), "").Want(401)
	site.Restart()
	site.enter(person("Bo")).Get(me).Has("id", "3")
}

func TestSSOOnlyModeIsCheckedAtEachUse(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo, cy := site.Register("Ada"), site.Register("Bo"), site.enter(person("Cy"))
	adasKey, bosKey := addKey(site.Server, ada), addKey(site.Server, bo)
	adasScript, cysScript := ada.Script(), cy.Script()
	const tokens = "/oauth/personal-access-tokens"
	ada.Set("useSsoOnly", true)

	for _, route := range []string{"/user", "/user/login", "/webauthn/login/options", "/webauthn/login"} {
		for _, email := range []string{bo.Email, "nobody@example.org", ""} {
			site.Post(route, fields{"email": email}).Want(405).Says("single sign-on")
		}
	}
	ada.Login().Want(200)
	adasKey.signIn(browser(site.Server), ada.Email).Want(200)
	bosKey.signIn(browser(site.Server), ada.Email).Want(401)
	adasScript.Get(me).Want(200)
	cysScript.Get(me).Want(401)
	cy.Get(me).Want(200)
	bo.Get(me).Want(401)
	for _, member := range []*apiclient.Client{bo.Client, cy} {
		member.Get(tokens).Want(403)
		member.Post(tokens, fields{"name": "script"}).Want(403)
		member.Get("/webauthn/credentials").Want(403)
		member.Post("/webauthn/register/options", nil).Want(403)
	}

	site.leadsTo(site.as(person("Bo"), bo.Client, linkRoute), "/accounts")
	site.enter(person("Bo")).Delete(linkRoute).Want(400).Says("only way in")

	ada.Set("allowPatWhileSsoOnly", true)
	cysScript.Get(me).Want(200)
	cy.Script().Get(me).Want(200)

	ada.Set("enableSso", false)
	bo.Login().Want(200)
}
