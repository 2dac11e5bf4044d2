package signin_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// giveToAda has someone make an account, and transfer it to the first user.
func giveToAda(owner *apiclient.Client, password string) apiclient.Reply {
	owner.T.Helper()
	account := owner.Post("/api/v1/twofaccounts", fields{"account": "ops", "otp_type": "totp"}).Want(201)
	return owner.Patch("/api/v1/twofaccounts/"+account.At("id").String()+"/owner", fields{"new_owner_id": 1, "confirm_password": password})
}

func TestAUserOfAProviderTransfersByAFreshSignIn(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	site.Register("Ada").Set("enableSharing", true)
	giveToAda(site.enter(person("Bo")), "").Want(200)

	// As a migration or an administrator's reset leaves it.
	unknown := events.PasswordChanged{User: 2, Sealed: events.Seal(events.Password{Hash: "nobody knows of what"})}
	if err := site.Writer.Run(t.Context(), state.System, writer.Record{unknown}); err != nil {
		t.Fatal(err)
	}
	bo := site.enter(person("Bo"))
	giveToAda(bo, "a wrong guess").Want(401)
	giveToAda(bo.Script(), "").Refuses("confirm_password")
	giveToAda(bo, "").Want(200)
	site.Clock.Advance(state.FreshSignIn + time.Second)
	giveToAda(bo, "").Want(401).Says("Sign in again")
}

func TestALinkedUserTransfersByPasswordWhileThatIsAWayIn(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo := site.Register("Ada"), site.Register("Bo")
	ada.Set("enableSharing", true)
	site.leadsTo(site.as(person("Bo"), bo.Client, linkRoute), "/accounts")
	linked := site.enter(person("Bo"))
	giveToAda(linked, "").Refuses("confirm_password")

	ada.Set("useSsoOnly", true)
	giveToAda(linked, "").Want(200)
	site.Clock.Advance(state.FreshSignIn + time.Second)
	giveToAda(linked, bo.Password).Want(200)
}

func TestBehindAProxyAnEarlierPasswordIsNotAskedFor(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("TRUSTED_PROXIES", "127.0.0.1"))
	server.Register("Ada").Set("enableSharing", true)
	server.Register("Bo")
	server.Env["AUTHENTICATION_GUARD"] = "reverse-proxy-guard"
	server.Restart()
	giveToAda(server.With("Remote-User", "Bo"), "").Want(200)
}

func TestAUserOfAProviderLeavesByAFreshSignIn(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	ada, bo := site.Register("Ada"), site.enter(person("Bo"))
	bo.Do("DELETE", "/user", fields{"password": "a wrong guess"}).Want(400)
	site.Clock.Advance(state.FreshSignIn + time.Second)
	bo.Delete("/user").Want(400).Says("Sign in again")
	site.enter(person("Bo")).Delete("/user").Want(204)

	const page = "/settings/account/delete"
	cy := site.enter(person("Cy"))
	if asked := cy.Get(page).Want(200).Says("5 minutes"); bytes.Contains(asked.Body, []byte(`type="password"`)) {
		t.Error("the page asks for a password that does not exist")
	}
	site.Clock.Advance(state.FreshSignIn + time.Second)
	cy.Send("POST", page, "application/x-www-form-urlencoded", nil).Says("Sign in again")
	site.enter(person("Cy")).Send("POST", page, "application/x-www-form-urlencoded", nil).Want(303)
	ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada"]`)
}

func TestALinkedUserLeavesByPassword(t *testing.T) {
	t.Parallel()
	site := startWithSSO(t)
	site.Register("Ada")
	bo := site.Register("Bo")
	site.leadsTo(site.as(person("Bo"), bo.Client, linkRoute), "/accounts")
	linked := site.enter(person("Bo"))
	linked.Delete("/user").Refuses("password")
	linked.Do("DELETE", "/user", fields{"password": bo.Password}).Want(204)
}
