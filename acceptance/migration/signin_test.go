package migration_test

import (
	"crypto/x509"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/descope/virtualwebauthn"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/sso/ssotest"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func TestAPasswordIsUpgradedAtTheFirstSignIn(t *testing.T) {
	t.Parallel()
	m := migrated(t, twofauthtest.NewTeam(t))
	m.Post("/user/login", fields{"email": "bo@example.org", "password": "another password"}).Want(401)
	m.signIn("bo@example.org")
	m.signIn("bo@example.org")
	if upgrades := twofoldtest.EventsOf[events.PasswordRehashed](m.Server); len(upgrades) != 1 || !strings.HasPrefix(upgrades[0].Private.Hash, "$argon2id$") {
		t.Errorf("%d upgrades, want one to Argon2id", len(upgrades))
	}
}

func (m *move) signInWithPasskey(index int, keyType virtualwebauthn.KeyType, options virtualwebauthn.AuthenticatorOptions) apiclient.Reply {
	private, err := x509.MarshalPKCS8PrivateKey(m.team.Authenticators[index])
	must(m.T, err)
	passkey, c := m.team.Passkeys[index], m.browser()
	credential := virtualwebauthn.NewCredentialWithImportedKey(keyType, private)
	credential.ID, credential.Counter, options.UserHandle = passkey.ID, passkey.SignCount+1, passkey.UserHandle
	challenge, err := virtualwebauthn.ParseAssertionOptions(string(c.Post("/webauthn/login/options", nil).Want(200).Body))
	must(m.T, err)
	party := virtualwebauthn.RelyingParty{ID: "localhost", Origin: m.App.Site.Origin}
	var answer fields
	must(m.T, json.Unmarshal([]byte(virtualwebauthn.CreateAssertionResponse(party, virtualwebauthn.NewAuthenticatorWithOptions(options), credential, *challenge)), &answer))
	return c.Post("/webauthn/login", answer)
}

func passkeysOnly(t *testing.T) *twofauthtest.Team {
	team := twofauthtest.NewTeam(t)
	team.Users[0].Preferences["useWebauthnOnly"] = []byte("true")
	return team
}

func TestPasskeysSignInWhateverTheirBackupFlags(t *testing.T) {
	t.Parallel()
	m := migrated(t, passkeysOnly(t))
	m.signInWithPasskey(0, virtualwebauthn.KeyTypeEC2, virtualwebauthn.AuthenticatorOptions{BackupEligible: true, BackupState: true}).Want(200).Has("name", `"Ada"`)
	m.signInWithPasskey(1, virtualwebauthn.KeyTypeRSA, virtualwebauthn.AuthenticatorOptions{}).Want(200).Has("name", `"Ada"`)
	m.signInWithPasskey(1, virtualwebauthn.KeyTypeRSA, virtualwebauthn.AuthenticatorOptions{}).Want(401) // the counter has not moved
	m.Post("/user/login", fields{"email": "ada@example.org", "password": twofauthtest.Password}).Want(401)
}

func TestANewHostNameLocksNobodyOut(t *testing.T) {
	t.Parallel()
	m := migrated(t, passkeysOnly(t), twofoldtest.Env("WEBAUTHN_ID", "vault.example.org"))
	m.notes(m.report.Changed, "a passkey of user 1", "names localhost rather than vault.example.org")
	m.signIn("ada@example.org")
}

func TestSingleSignOnOutlastsARuleThatClosesRegistration(t *testing.T) {
	t.Parallel()
	team := twofauthtest.NewTeam(t)
	team.Options["restrictRule"] = `^(?!guest).*@example\.org$`
	m := prepare(t, team)
	provider := ssotest.StartOpenID(t, m.Clock.Now)
	m.Env["OPENID_CLIENT_ID"], m.Env["OPENID_CLIENT_SECRET"], m.Env["OPENID_ISSUER"] = ssotest.ClientID, ssotest.ClientSecret, provider.Options().Issuer
	m.finish()
	m.notes(m.report.LeftBehind, "the setting restrictRule", "lookaround")
	m.notes(m.report.Changed, "registration", "closed")
	m.Post("/user", m.NewPerson("Guest").Form()).Want(403)

	for subject, id := range map[string]string{"0042": "5", "42": "6"} {
		provider.Queue(ssotest.User{Subject: subject, Nickname: "Someone", Email: subject + "@example.org"})
		c := m.browser()
		back := ssotest.Visit(t, c.Get("/socialite/redirect/openid").Want(302).Header.Get("Location"))
		c.Get(back.RequestURI()).Want(302)
		c.Get(me).Want(200).Has("id", id).Has("oauth_provider", `"openid"`)
	}
}

func TestATokenNeedsItsSignatureAndItsRecord(t *testing.T) {
	t.Parallel()
	m := migrated(t, twofauthtest.NewTeam(t))
	adas, bos := m.team.Tokens[0], m.team.Tokens[1]
	holding := func(token twofauth.Token) *apiclient.Client { return m.browser().Bearer(m.team.Bearer(t, token)) }
	holding(adas).Get(me).Want(200).Has("id", "1")
	holding(bos).Get(me).Want(200).Has("id", "2")

	asBo, expired := adas, adas
	asBo.User, expired.ExpiresAt = twofauthtest.Bo, m.Clock.Now().Add(-time.Hour)
	genuine, other := m.team.Bearer(t, adas), m.team.Bearer(t, bos)
	unsigned := genuine[:strings.LastIndex(genuine, ".")]
	for _, bearer := range []string{
		adas.ID, unsigned + ".", unsigned + other[strings.LastIndex(other, "."):],
		m.team.Bearer(t, asBo), m.team.Bearer(t, expired), m.team.Bearer(t, m.team.RevokedToken()),
	} {
		m.browser().Bearer(bearer).Get(me).Want(401)
	}

	const tokens = "/oauth/personal-access-tokens"
	ada := m.signIn("ada@example.org")
	ada.Delete(tokens + "/" + ada.Get(tokens).Has("#.name", `["Extension"]`).At("0.id").String()).Want(204)
	holding(adas).Get(me).Want(401)
	ada.Delete("/api/v1/users/2").Want(204)
	holding(bos).Get(me).Want(401)
}

func TestATokenExpiresWithItsRecord(t *testing.T) {
	t.Parallel()
	m := migrated(t, twofauthtest.NewTeam(t))
	token := m.team.Tokens[0]
	token.ExpiresAt = token.ExpiresAt.AddDate(1, 0, 0)
	script := m.Bearer(m.team.Bearer(t, token))
	script.Get(me).Want(200)
	m.Clock.Advance(m.Clock.Until(m.team.Tokens[0].ExpiresAt))
	script.Get(me).Want(401)
}
