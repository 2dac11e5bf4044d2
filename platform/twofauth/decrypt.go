package twofauth

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

var (
	// ErrBadAppKey means that a key is not written as Laravel writes one.
	ErrBadAppKey = errors.New(`a 2FAuth key is "base64:" and 44 characters, or 32 characters of text`)

	// ErrAppKeyNeeded means that accounts are encrypted and no key was given.
	ErrAppKeyNeeded = errors.New("the accounts are encrypted: give the APP_KEY from 2FAuth's .env")

	// ErrWrongAppKey means that the keys decrypt nothing.
	ErrWrongAppKey = errors.New("the APP_KEY is wrong")

	errDamaged  = errors.New("is damaged")
	errNoKey    = errors.New("is encrypted, and no APP_KEY was given")
	errOtherKey = errors.New("is damaged, or was encrypted with a key that is not in APP_KEY or APP_PREVIOUS_KEYS")
)

const keySize = 32

// decrypter undoes Laravel's encryptString: base64 of the JSON {iv, value,
// mac}, where value is AES-256-CBC with PKCS #7 padding and mac is the
// HMAC-SHA256, by the same key, of the base64 text of iv and then value.
type decrypter struct {
	keys            [][]byte
	opened, refused int // well-formed values that a key did and did not fit
}

func newDecrypter(appKey, previousKeys string) (*decrypter, error) {
	d := &decrypter{}
	if err := d.addKey(strings.TrimPrefix(strings.TrimSpace(appKey), "APP_KEY=")); err != nil {
		return nil, fmt.Errorf("APP_KEY: %w", err)
	}
	for key := range strings.SplitSeq(unquote(previousKeys), ",") {
		if err := d.addKey(key); err != nil {
			return nil, fmt.Errorf("APP_PREVIOUS_KEYS: %w", err)
		}
	}
	return d, nil
}

// addKey adds each reading of a key whose "base64:" may have been left off.
// The MAC tells which one was meant.
func (d *decrypter) addKey(text string) error {
	text, prefixed := strings.CutPrefix(unquote(text), "base64:")
	before := len(d.keys)
	if key, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "=")); err == nil && len(key) == keySize {
		d.keys = append(d.keys, key)
	}
	if !prefixed && len(text) >= keySize {
		d.keys = append(d.keys, []byte(text[:keySize]))
	}
	if len(d.keys) == before && (prefixed || text != "") {
		return ErrBadAppKey
	}
	return nil
}

// isCiphertext looks for the base64 of `{"iv":`, so that a value that was cut
// short counts as damaged rather than as plain text.
func isCiphertext(value string) bool { return strings.HasPrefix(value, "eyJpdiI6") }

// decrypt returns plain text unchanged. Its errors continue a sentence that
// starts with a column's name.
func (d *decrypter) decrypt(value string) (string, error) {
	if !isCiphertext(value) {
		return value, nil
	}
	var envelope struct{ IV, Value, MAC string }
	if text, err := base64.StdEncoding.DecodeString(value); err != nil || json.Unmarshal(text, &envelope) != nil {
		return "", errDamaged
	}
	for _, key := range d.keys {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(envelope.IV + envelope.Value))
		if hmac.Equal([]byte(hex.EncodeToString(mac.Sum(nil))), []byte(envelope.MAC)) {
			d.opened++
			return decryptCBC(key, envelope.IV, envelope.Value)
		}
	}
	d.refused++
	if len(d.keys) == 0 {
		return "", errNoKey
	}
	return "", errOtherKey
}

// fitsNothing tells a wrong key from a few bad rows.
func (d *decrypter) fitsNothing() bool { return d.refused > 0 && d.opened == 0 }

func decryptCBC(key []byte, encodedIV, encodedText string) (string, error) {
	iv, ivErr := base64.StdEncoding.DecodeString(encodedIV)
	text, textErr := base64.StdEncoding.DecodeString(encodedText)
	block, keyErr := aes.NewCipher(key)
	if errors.Join(ivErr, textErr, keyErr) != nil || len(iv) != aes.BlockSize || len(text) == 0 || len(text)%aes.BlockSize != 0 {
		return "", errDamaged
	}
	cipher.NewCBCDecrypter(block, iv).CryptBlocks(text, text)
	padding := text[len(text)-1]
	if padding == 0 || padding > aes.BlockSize || !bytes.HasSuffix(text, bytes.Repeat([]byte{padding}, int(padding))) {
		return "", errDamaged
	}
	return string(text[:len(text)-int(padding)]), nil
}
