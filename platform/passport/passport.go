// Package passport checks the API tokens that a 2FAuth installation issued
// through Laravel Passport, so that they keep working after a migration.
package passport

import (
	"crypto/rsa"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	minKeyBits = 2048

	// maxTokenLength is several times that of a token signed with 4096 bits.
	maxTokenLength = 8 << 10
)

var (
	// ErrBadKey means that the text is not a key that can check tokens.
	ErrBadKey = errors.New("not an RSA public key of at least 2048 bits in PEM form")

	// ErrInvalidToken covers every reason to refuse a token. It quotes nothing.
	ErrInvalidToken = errors.New("the token is malformed, expired or not signed by this key")
)

// Key is an installation's OAuth public key. It is safe for concurrent use.
type Key struct {
	public *rsa.PublicKey
}

// Claims is what a genuine token says. The token may still have been revoked:
// the caller must find a live record with this ID that belongs to this user.
type Claims struct {
	ID        string // jti; no secret by itself
	User      int64  // sub
	ExpiresAt time.Time
}

// ParseKey reads oauth-public.key, or the value of PASSPORT_PUBLIC_KEY, in
// which line breaks may be written as \n.
func ParseKey(pem string) (*Key, error) {
	pem = strings.ReplaceAll(strings.Trim(pem, "\ufeff\"' \t\r\n"), `\n`, "\n")
	public, err := jwt.ParseRSAPublicKeyFromPEM([]byte(pem))
	if err != nil || public.N.BitLen() < minKeyBits {
		return nil, ErrBadKey
	}
	return &Key{public: public}, nil
}

// Resembles reports whether a bearer token has the shape of a JWT.
func Resembles(token string) bool {
	return len(token) <= maxTokenLength && strings.HasPrefix(token, "eyJ") && strings.Count(token, ".") == 2
}

// Verify returns the claims of a token that this key signed with RS256, that
// names a user, and that is valid at now.
func (k *Key) Verify(token string, now time.Time) (Claims, error) {
	if !Resembles(token) {
		return Claims{}, ErrInvalidToken
	}
	var claims jwt.RegisteredClaims
	_, err := jwt.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) { return k.public, nil },
		jwt.WithValidMethods([]string{jwt.SigningMethodRS256.Alg()}),
		jwt.WithStrictDecoding(),
		jwt.WithExpirationRequired(),
		jwt.WithTimeFunc(func() time.Time { return now }))
	if err != nil || claims.ID == "" {
		return Claims{}, ErrInvalidToken
	}
	user, err := strconv.ParseInt(claims.Subject, 10, 64)
	if err != nil || user <= 0 {
		return Claims{}, ErrInvalidToken
	}
	return Claims{ID: claims.ID, User: user, ExpiresAt: claims.ExpiresAt.UTC()}, nil
}
