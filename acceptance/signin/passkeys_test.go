package signin_test

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/passkeytest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

func TestAPasskeySignsInWithOrWithoutAnEmail(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	k := addKey(server, ada)
	server.Restart()
	k.party.Origin = server.App.Site.Origin

	for _, email := range []string{"ADA@example.org", ""} {
		visitor := browser(server)
		k.signIn(visitor, email).Want(200).Has("message", `"authenticated"`).Has("name", `"Ada"`)
		visitor.Get(me).Want(200)
	}
	ada.Get(ada.Path("")).Has("webauthn_credentials", "1")
	ada.Get(ada.Path("/authentications")).Has("#.login_method", `["webauthn","webauthn","password"]`)
	ada.Post("/webauthn/register/options", nil).Has("excludeCredentials.#.id", `["`+k.id()+`"]`)
	server.NeverStoredPlain(k.id(), base64.StdEncoding.EncodeToString(k.credential.ID))
}

func TestAChallengeWorksOnceForAMinuteInOneBrowser(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	k, visitor := addKey(server, ada), browser(server)

	answer := k.assert(visitor, ada.Email)
	browser(server).Post("/webauthn/login", answer).Want(401)
	visitor.Post("/webauthn/login", answer).Want(200)
	visitor.Post("/webauthn/login", answer).Want(401).Has("message", `"unauthorized"`)

	answer = k.assert(visitor, ada.Email)
	same(t, "parallel uses", apiclient.Together(8, func(int) apiclient.Reply { return visitor.Post("/webauthn/login", answer) }), map[int]int{200: 1, 401: 7})

	answer, attestation := k.assert(visitor, ada.Email), newKey(server).attest(ada.Client)
	server.Clock.Advance(time.Minute)
	visitor.Post("/webauthn/login", answer).Want(401)
	ada.Post("/webauthn/register", attestation).Refuses("credential").Says("expired")

	attestation = newKey(server).attest(ada.Client)
	bo.Post("/webauthn/register", attestation).Refuses("credential")
	ada.Post("/webauthn/register", attestation).Want(204)
	ada.Post("/webauthn/register", attestation).Refuses("credential").Says("been used")
}

func TestAWrongAssertionIsRefusedAndRecorded(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("WEBAUTHN_USER_VERIFICATION", "required"))
	ada, bo := server.Register("Ada"), server.Register("Bo")
	right, bos := addKey(server, ada), addKey(server, bo)
	spoilers := map[string]func(*key){
		"another site":        func(k *key) { k.party.Origin = "https://example.org" },
		"another party":       func(k *key) { k.party.ID = "example.org" },
		"another key":         func(k *key) { k.credential.Key = bos.credential.Key },
		"another handle":      func(k *key) { k.device.Options.UserHandle = bos.device.Options.UserHandle },
		"another's passkey":   func(k *key) { *k = *bos },
		"an unknown passkey":  func(k *key) { k.credential = passkeytest.New() },
		"nobody present":      func(k *key) { k.device.Options.UserNotPresent = true },
		"nobody verified":     func(k *key) { k.device.Options.UserNotVerified = true },
		"another backup flag": func(k *key) { k.device.Options.BackupEligible = true },
	}
	for name, spoil := range spoilers {
		wrong := *right
		spoil(&wrong)
		same(t, name, wrong.signIn(browser(server), ada.Email).Status, 401)
	}
	failure := events.SignInFailed{User: events.UserID(ada.ID), Method: events.ByPasskey}
	same(t, "failures", twofoldtest.EventsOf[events.SignInFailed](server), slices.Repeat([]events.SignInFailed{failure}, len(spoilers)))
	right.signIn(browser(server), ada.Email).Want(200)

	server.Post("/webauthn/login", fields{"id": "?"}).Refuses("credential")
	ada.Post("/webauthn/register", nil).Refuses("credential")
	bo.Post("/webauthn/register", right.attest(bo.Client)).Refuses("credential").Says("already registered")
}

func TestACopiedPasskeyShowsByItsCounter(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	k := addKey(server, server.Register("Ada"))
	for _, use := range []struct {
		counter uint32
		status  int
	}{{5, 200}, {5, 401}, {4, 401}, {0, 401}, {6, 200}} {
		k.credential.Counter = use.counter
		k.signIn(browser(server), "").Want(use.status)
	}
}

func TestAMigratedPasskeyLearnsItsBackupFlag(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, k := server.Register("Ada"), newKey(server)
	k.device.Options.UserHandle, k.device.Options.BackupEligible = bytes.Repeat([]byte{7}, 24), true
	details := events.PasskeyDetails{CredentialID: k.credential.ID, UserHandle: k.device.Options.UserHandle, PublicKey: k.credential.Key.AttestationData()}
	migrated := events.PasskeyRegistered{User: events.UserID(ada.ID), Passkey: "migrated", Sealed: events.Seal(details)}
	if err := server.Writer.Run(t.Context(), state.Operator, writer.Record{migrated}); err != nil {
		t.Fatal(err)
	}

	k.signIn(browser(server), "").Want(200)
	k.signIn(browser(server), ada.Email).Want(200)
	k.device.Options.BackupEligible = false
	k.signIn(browser(server), "").Want(401)
}

func TestOptionsDoNotShowWhoExists(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	addKey(server, server.Register("Ada"))
	server.Register("Bo")
	allowed := func(email string) string {
		return server.Post("/webauthn/login/options", fields{"email": email}).Want(200).
			Has("allowCredentials.#.@keys", `[["type","id"]]`).At("allowCredentials.0.id").String()
	}
	ids := map[string]bool{}
	for _, email := range []string{"ada@example.org", "bo@example.org", "nobody@example.org"} {
		ids[allowed(email)] = true
		same(t, "asking again for "+email, allowed(strings.ToUpper(email)), allowed(email))
	}
	same(t, "different IDs", len(ids), 3)
}

func TestRenamingAndDeletingPasskeys(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	first, second, laptop, phone := addKey(server, bo), addKey(server, bo), browser(server), browser(server)

	bo.Patch(first.path()+"/name", fields{"name": " <b>Blue</b> "}).Want(200).Has("name", `"<b>Blue</b>"`)
	bo.Patch(first.path()+"/name", fields{"name": ""}).Refuses("name")
	bo.Patch(first.path()+"/name", fields{"name": strings.Repeat("n", 256)}).Refuses("name")
	ada.Patch(first.path()+"/name", fields{"name": "Mine"}).Want(404)
	ada.Delete(first.path()).Want(204)
	bo.Script().Get("/webauthn/credentials").Want(401)
	bo.Get("/webauthn/credentials").Want(200).Has("#.alias", `["<b>Blue</b>",null]`).Has("0.id", `"`+first.id()+`"`).Has("0.disabled_at", "null")

	bo.Prefer("useWebauthnOnly", true)
	first.signIn(laptop, "").Want(200)
	first.signIn(phone, "").Want(200)
	laptop.Delete(first.path()).Want(204)
	laptop.Get(me).Want(200).Has("preferences.useWebauthnOnly", "true")
	phone.Get(me).Want(401)
	first.signIn(phone, "").Want(401)
	bo.Elsewhere().Login().Want(401)

	laptop.Delete(second.path()).Want(204)
	bo.Elsewhere().Login().Want(200).Has("preferences.useWebauthnOnly", "false")
}

func TestAnAdministratorRevokesPasskeys(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	k, phone := addKey(server, bo), browser(server)
	k.signIn(phone, "").Want(200)
	bo.Prefer("useWebauthnOnly", true)

	bo.Delete(bo.Path("/credentials")).Want(403)
	ada.Delete("/api/v1/users/99/credentials").Want(404)
	ada.Delete(bo.Path("/credentials")).Want(204)
	phone.Get(me).Want(401)
	k.signIn(phone, "").Want(401)
	bo.Elsewhere().Login().Want(200)
	ada.Delete(bo.Path("/credentials")).Want(204)
	ada.Get(bo.Path("")).Has("webauthn_credentials", "0")
	same(t, "revocations", len(twofoldtest.EventsOf[events.AllPasskeysRevoked](server)), 1)
}

func TestASiteWithoutANameSaysWhyItHasNoPasskeys(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("APP_URL", "http://127.0.0.1:8000"))
	server.Register("Ada").Post("/webauthn/register/options", nil).Want(400).Says("WEBAUTHN_ID")
	server.Post("/webauthn/login/options", nil).Want(400).Says("WEBAUTHN_ID")
}
