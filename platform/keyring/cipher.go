package keyring

import (
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"errors"

	"golang.org/x/crypto/chacha20poly1305"
)

// Key is 256 secret bits.
type Key [chacha20poly1305.KeySize]byte

var errForged = errors.New("the ciphertext does not match its key")

// NewKey returns a random key.
func NewKey() (key Key) {
	_, _ = rand.Read(key[:]) // never fails
	return key
}

// String keeps a key out of logs and messages.
func (Key) String() string { return "[key]" }

// Derive returns an independent key for one purpose, by HKDF-SHA256.
func (k Key) Derive(purpose string) Key {
	derived, err := hkdf.Key(sha256.New, k[:], nil, "twofold "+purpose, len(k))
	if err != nil {
		panic(err) // only for lengths that SHA-256 cannot give
	}
	return Key(derived)
}

// Seal encrypts with XChaCha20-Poly1305, whose nonces are long enough to be
// random. The result is the nonce and then the ciphertext, and opens only with
// the same binding.
func (k Key) Seal(plaintext, binding []byte) []byte {
	aead, _ := chacha20poly1305.NewX(k[:]) // the key's size is right by type
	nonce := make([]byte, aead.NonceSize(), aead.NonceSize()+len(plaintext)+aead.Overhead())
	_, _ = rand.Read(nonce) // never fails
	return aead.Seal(nonce, nonce, plaintext, binding)
}

// Open reverses Seal.
func (k Key) Open(sealed, binding []byte) ([]byte, error) {
	aead, _ := chacha20poly1305.NewX(k[:]) // the key's size is right by type
	if len(sealed) < aead.NonceSize() {
		return nil, errForged
	}
	plaintext, err := aead.Open(nil, sealed[:aead.NonceSize()], sealed[aead.NonceSize():], binding)
	if err != nil {
		return nil, errForged
	}
	return plaintext, nil
}
