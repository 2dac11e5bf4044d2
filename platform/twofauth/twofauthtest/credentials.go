package twofauthtest

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/twofold/twofold/platform/twofauth"
)

const liveClient, revokedClient = "1", "2"

// rsaKey signs tokens and serves as a passkey. One is enough, and they are
// slow to make.
var rsaKey = sync.OnceValues(func() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 2048) })

// addCredentials gives Ada a P-256 and an RSA passkey, Bo a disabled Ed25519
// one, and each a token.
func (team *Team) addCredentials(t testing.TB) {
	curve, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, err)
	issuer, err := rsaKey()
	check(t, err)
	_, edwards, err := ed25519.GenerateKey(rand.Reader)
	check(t, err)

	team.Authenticators = []crypto.Signer{curve, issuer, edwards}
	for i, user := range []int64{Ada, Ada, Bo} {
		handle, err := base64.RawURLEncoding.DecodeString(fmt.Sprintf("9f1c2d3e4b5a46978899aabbccdd%04x", user))
		check(t, err)
		team.Passkeys = append(team.Passkeys, twofauth.Passkey{
			ID: fmt.Appendf(nil, "\xfb\xff passkey %d", i), User: user, UserHandle: handle, Name: fmt.Sprint("Key ", i+1),
			SignCount: 41, RPID: "localhost", Origin: "http://localhost:8000", AttestationFormat: "none", CreatedAt: Founded,
		})
	}
	team.Passkeys[0].Transports, team.Passkeys[0].AAGUID = []string{"usb", "nfc"}, [16]byte{0xad, 15: 0xa}
	team.Passkeys[2].Disabled, team.Passkeys[2].DisabledAt = true, Founded.Add(time.Hour)

	expiry := time.Now().UTC().Truncate(24*time.Hour).AddDate(1, 0, 0).Add(12 * time.Hour) // noon is never an ambiguous time
	team.OAuthPublicKey = publicPEM(t, issuer)
	team.Tokens = []twofauth.Token{
		{ID: strings.Repeat("a1", 40), User: Ada, Name: "Extension", CreatedAt: Founded, ExpiresAt: expiry},
		{ID: strings.Repeat("b2", 40), User: Bo, Name: "Script", CreatedAt: Founded, ExpiresAt: expiry},
	}
}

// RevokedToken is one of Ada's that every installation holds as revoked.
func (team *Team) RevokedToken() twofauth.Token {
	return twofauth.Token{ID: strings.Repeat("d0", 40), User: Ada, CreatedAt: Founded, ExpiresAt: Founded.AddDate(12, 0, 0)}
}

// Bearer returns the JWT that 2FAuth would have handed out for a token.
func (team *Team) Bearer(t testing.TB, token twofauth.Token) string {
	t.Helper()
	issuer, err := rsaKey()
	check(t, err)
	seconds := func(at time.Time) float64 { return float64(at.Unix()) + 0.125 }
	bearer, err := jwt.NewWithClaims(jwt.SigningMethodRS256, jwt.MapClaims{
		"aud": liveClient, "jti": token.ID, "sub": strconv.FormatInt(token.User, 10), "scopes": []string{},
		"iat": seconds(token.CreatedAt), "nbf": seconds(token.CreatedAt), "exp": seconds(token.ExpiresAt),
	}).SignedString(issuer)
	check(t, err)
	return bearer
}

func publicPEM(t testing.TB, key crypto.Signer) string {
	der, err := x509.MarshalPKIXPublicKey(key.Public())
	check(t, err)
	return string(pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: der}))
}
