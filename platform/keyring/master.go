package keyring

import (
	"encoding/base64"
	"errors"
	"strings"
)

const (
	base64Prefix = "base64:"
	wrapVersion  = 1
)

// ErrWrongMaster means that no master key given opens a stored key.
var ErrWrongMaster = errors.New("the master key does not open the stored keys")

// ParseMaster reads a master key: "base64:" and 32 encoded bytes, or else text
// whose first 32 bytes are the key.
func ParseMaster(text string) (Key, error) {
	raw := []byte(text)
	if encoded, isEncoded := strings.CutPrefix(text, base64Prefix); isEncoded {
		var err error
		if raw, err = base64.StdEncoding.DecodeString(encoded); err != nil || len(raw) != len(Key{}) {
			return Key{}, errors.New(`what follows "base64:" must be 32 bytes in base64`)
		}
	}
	if len(raw) < len(Key{}) {
		return Key{}, errors.New(`it must be at least 32 characters, or "base64:" and 32 bytes in base64`)
	}
	return Key(raw), nil
}

// FormatMaster writes a master key as ParseMaster reads it.
func FormatMaster(master Key) string {
	return base64Prefix + base64.StdEncoding.EncodeToString(master[:])
}

// wrappers are derived from the master keys. The first wraps; any may unwrap.
type wrappers []Key

func newWrappers(masters []Key) (w wrappers) {
	for _, master := range masters {
		w = append(w, master.Derive("key wrapping"))
	}
	return w
}

// wrap gives a version byte and the sealed key, bound to its ID.
func (w wrappers) wrap(id ID, key Key) []byte {
	return append([]byte{wrapVersion}, w[0].Seal(key[:], []byte(id))...)
}

func (w wrappers) unwrap(id ID, wrapped []byte) (Key, error) {
	if len(wrapped) == 0 || wrapped[0] != wrapVersion {
		return Key{}, errors.New("a stored key is damaged, or in the format of a newer Twofold")
	}
	for _, wrapper := range w {
		if key, err := wrapper.Open(wrapped[1:], []byte(id)); err == nil && len(key) == len(Key{}) {
			return Key(key), nil
		}
	}
	return Key{}, ErrWrongMaster
}
