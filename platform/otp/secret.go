package otp

import (
	"crypto/rand"
	"encoding/base32"
	"fmt"
	"strings"
	"unicode"
)

// NewSecret returns a random secret of the 160 bits that RFC 4226 recommends.
func NewSecret() string {
	key := make([]byte, 20)
	_, _ = rand.Read(key) // never fails
	return EncodeSecret(key)
}

// EncodeSecret writes a raw key as a normalized secret.
func EncodeSecret(key []byte) string {
	return base32.StdEncoding.EncodeToString(key)
}

// Key returns the bytes that the secret stands for. Two spellings of a
// hand-typed secret can stand for the same key.
func (a Account) Key() ([]byte, error) {
	key, fault := decodeSecret(a.Secret)
	if fault != "" {
		return nil, invalid("secret", fault)
	}
	return key, nil
}

// tidySecret drops what issuers add for legibility, and the invisible
// characters that copying from a page brings along.
func tidySecret(secret string) string {
	secret = strings.Map(func(r rune) rune {
		switch {
		case r >= 'a' && r <= 'z':
			return r - 'a' + 'A'
		case r >= '0' && r <= 'Z':
			return r
		case unicode.In(r, unicode.White_Space, unicode.Pd, unicode.Cf):
			return -1
		}
		return r
	}, secret)
	secret = strings.TrimRight(secret, "=")
	return secret + strings.Repeat("=", (8-len(secret)%8)%8)
}

// decodeSecret drops spare bits, as authenticator apps do. encoding/base32
// cannot: it refuses the lengths (1, 3 or 6 modulo 8) that hand-typed secrets have.
func decodeSecret(secret string) (key []byte, fault string) {
	secret = strings.TrimRight(secret, "=")
	if secret == "" {
		return nil, reasonRequired
	}
	if len(secret) > MaxSecretLength {
		return nil, fmt.Sprintf("must be at most %d characters", MaxSecretLength)
	}
	key = make([]byte, 0, len(secret)*5/8)
	var buffer, bits int
	for i := range len(secret) {
		value := strings.IndexByte("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", secret[i])
		if value < 0 {
			return nil, "must be base32: the letters A to Z and the digits 2 to 7"
		}
		buffer, bits = (buffer<<5|value)&0xffff, bits+5
		if bits >= 8 {
			bits -= 8
			key = append(key, byte(buffer>>bits&0xff))
		}
	}
	if len(key) == 0 {
		return nil, "is too short"
	}
	return key, ""
}
