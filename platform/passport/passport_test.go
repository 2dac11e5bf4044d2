package passport_test

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/twofold/twofold/platform/passport"
)

const (
	header = `{"typ":"JWT","alg":"RS256"}`
	claims = `{"aud":"1","jti":"c0ffee","iat":1700000000.25,"nbf":1700000000.25,"exp":1800000000.75,"sub":"7","scopes":[]}`
)

var (
	now    = time.Unix(1750000000, 0)
	encode = base64.RawURLEncoding.EncodeToString
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func publicPEM(key *rsa.PrivateKey) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: must(x509.MarshalPKIXPublicKey(key.Public()))}))
}

func sign(key *rsa.PrivateKey, claims string) string {
	signed := encode([]byte(header)) + "." + encode([]byte(claims))
	digest := sha256.Sum256([]byte(signed))
	return signed + "." + encode(must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:])))
}

func TestVerify(t *testing.T) {
	issuer, stranger := must(rsa.GenerateKey(rand.Reader, 2048)), must(rsa.GenerateKey(rand.Reader, 2048))
	key := must(passport.ParseKey(publicPEM(issuer)))
	with := func(old, changed string) string { return sign(issuer, strings.Replace(claims, old, changed, 1)) }
	signedAs := func(method jwt.SigningMethod, key any) string {
		return must(jwt.NewWithClaims(method, jwt.MapClaims{"jti": "c0ffee", "sub": "7", "exp": 1800000000}).SignedString(key))
	}

	want := passport.Claims{ID: "c0ffee", User: 7, ExpiresAt: time.Unix(1800000000, 0).UTC()}
	for name, token := range map[string]string{
		"fractional times": sign(issuer, claims),
		"a time as text":   with("1800000000.75", `"1800000000.75"`),
		"whole times":      signedAs(jwt.SigningMethodRS256, issuer),
	} {
		if got, err := key.Verify(token, now); err != nil || got != want {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}

	genuine := strings.Split(sign(issuer, claims), ".")
	for name, token := range map[string]string{
		"empty":               "",
		"the ID alone":        "c0ffee",
		"another key":         sign(stranger, claims),
		"altered claims":      genuine[0] + "." + encode([]byte(strings.Replace(claims, `"7"`, `"1"`, 1))) + "." + genuine[2],
		"unsigned":            signedAs(jwt.SigningMethodNone, jwt.UnsafeAllowNoneSignatureType),
		"HMAC by the PEM":     signedAs(jwt.SigningMethodHS256, []byte(publicPEM(issuer))),
		"another algorithm":   signedAs(jwt.SigningMethodRS512, issuer),
		"expired":             with("1800000000.75", "1750000000"),
		"not yet valid":       with(`"nbf":1700000000.25`, `"nbf":1750000001`),
		"no expiry":           with(`"exp"`, `"other"`),
		"no ID":               with("c0ffee", ""),
		"a client's own":      with(`"7"`, `""`),
		"a user that is none": with(`"7"`, `"0"`),
		"too long":            with("c0ffee", strings.Repeat("c", 8<<10)),
	} {
		if got, err := key.Verify(token, now); !errors.Is(err, passport.ErrInvalidToken) || got != (passport.Claims{}) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestParseKey(t *testing.T) {
	issuer := must(rsa.GenerateKey(rand.Reader, 2048))
	text := publicPEM(issuer)
	for _, saved := range []string{
		"\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		`"` + strings.ReplaceAll(text, "\n", `\n`) + `"`,
	} {
		if _, err := must(passport.ParseKey(saved)).Verify(sign(issuer, claims), now); err != nil {
			t.Errorf("with the key saved as %q: %v", saved, err)
		}
	}
	private := pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(issuer)})
	for _, bad := range []string{"", text[:200], string(private), publicPEM(must(rsa.GenerateKey(rand.Reader, 1024)))} {
		if _, err := passport.ParseKey(bad); !errors.Is(err, passport.ErrBadKey) {
			t.Errorf("ParseKey(%.40q) returned %v", bad, err)
		}
	}
}
