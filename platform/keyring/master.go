package keyring

import (
	"context"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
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

// Fingerprint names a master key without giving anything of it away.
type Fingerprint string

// FingerprintOf returns a master key's fingerprint.
func FingerprintOf(master Key) Fingerprint {
	derived := master.Derive("fingerprint")
	return Fingerprint(hex.EncodeToString(derived[:8]))
}

// master is a master key, with the key derived from it that wraps.
type master struct{ key, wrapper Key }

func newMaster(key Key) master { return master{key, key.Derive("key wrapping")} }

// wrap gives a version byte and the sealed key, bound to its ID.
func (m master) wrap(id ID, key Key) []byte {
	return append([]byte{wrapVersion}, m.wrapper.Seal(key[:], []byte(id))...)
}

// unwrap returns a key, and which of the masters had wrapped it.
func unwrap(masters []master, id ID, wrapped []byte) (Key, master, error) {
	if len(wrapped) == 0 || wrapped[0] != wrapVersion {
		return Key{}, master{}, errors.New("a stored key is damaged, or in the format of a newer Twofold")
	}
	for _, m := range masters {
		if key, err := m.wrapper.Open(wrapped[1:], []byte(id)); err == nil && len(key) == len(Key{}) {
			return Key(key), m, nil
		}
	}
	return Key{}, master{}, ErrWrongMaster
}

func (k *Keyring) unwrap(id ID, wrapped []byte) (Key, master, error) {
	k.mu.RLock()
	masters := k.masters
	k.mu.RUnlock()
	return unwrap(masters, id, wrapped)
}

// Fingerprints names the master keys that this node holds. The first is the one
// that is meant to wrap every key.
func (k *Keyring) Fingerprints() (held []Fingerprint) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	for _, m := range k.masters {
		held = append(held, FingerprintOf(m.key))
	}
	return held
}

// Master returns the master key that wraps new keys.
func (k *Keyring) Master() Key { return k.currentMaster().key }

func (k *Keyring) currentMaster() master {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return k.current
}

// ConfirmMaster learns from the store which master key wraps new keys. It
// returns [ErrWrongMaster] if a rotation or a restore has left this node out.
func (k *Keyring) ConfirmMaster(ctx context.Context) error {
	_, err := k.confirm(ctx)
	return err
}

func (k *Keyring) confirm(ctx context.Context) (master, error) {
	root, current, err := k.fetch(ctx, rootID)
	if err != nil {
		return master{}, err
	}
	if subtle.ConstantTimeCompare(root[:], k.root[:]) == 0 {
		return master{}, ErrWrongMaster
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.current = current
	return current, nil
}
