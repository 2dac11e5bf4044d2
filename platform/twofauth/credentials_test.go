package twofauth_test

import (
	"crypto"
	"crypto/ed25519"
	"crypto/rand"
	"encoding/hex"
	"testing"
	"time"

	"github.com/go-webauthn/webauthn/protocol/webauthncose"
	"golang.org/x/crypto/bcrypt"

	"github.com/twofold/twofold/platform/passport"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func TestPasskeysVerifyTheirAuthenticators(t *testing.T) {
	team, _, source := install(t, twofauthtest.Layout{})
	passkeys, challenge := read(t, source).Passkeys, []byte("challenge")
	for i, authenticator := range team.Authenticators {
		hash := crypto.SHA256
		if _, unhashed := authenticator.(ed25519.PrivateKey); unhashed {
			hash = 0
		}
		signature, err := crypto.SignMessage(authenticator, rand.Reader, challenge, hash)
		must(t, err)
		key, err := webauthncose.ParsePublicKey(passkeys[i].PublicKey)
		must(t, err)
		if valid, err := webauthncose.VerifySignature(key, challenge, signature); !valid {
			t.Errorf("the key of a %T refuses its signature: %v", authenticator, err)
		}
	}
}

func TestAPasskeysHandleAndRelyingParty(t *testing.T) {
	_, db, source := install(t, twofauthtest.Layout{})
	db.Exec(t, "UPDATE webauthn_credentials SET user_id = '01234567-89AB-4def-8123-456789abcdef', rp_id = 'https://2FA.example.org:8443/app'")
	passkey := read(t, source).Passkeys[0]
	expect(t, hex.EncodeToString(passkey.UserHandle), "d35db7e39ebbf3d69be1d79ff35db7e39ebbf3d69b71d79f")
	expect(t, passkey.RPID, "2fa.example.org")
}

func TestPasswordsAndTokensStillWork(t *testing.T) {
	team, _, source := install(t, twofauthtest.Layout{})
	got := read(t, source)
	must(t, bcrypt.CompareHashAndPassword([]byte(got.Users[0].PasswordHash), []byte(twofauthtest.Password)))

	key, err := passport.ParseKey(got.OAuthPublicKey)
	must(t, err)
	claims, err := key.Verify(team.Bearer(t, team.Tokens[1]), time.Now())
	must(t, err)
	expect(t, claims, passport.Claims{ID: got.Tokens[1].ID, User: twofauthtest.Bo, ExpiresAt: got.Tokens[1].ExpiresAt})

	source.Now = got.Tokens[1].ExpiresAt
	expect(t, read(t, source).Tokens, nil)
}
