package keyring

import (
	"cmp"
	"context"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"strings"
)

const base64Prefix = "base64:"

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

func (k *Keyring) heldMasters() []master {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return k.masters
}

// Fingerprints names the master keys that this node holds. The first is the one
// that is meant to wrap every key.
func (k *Keyring) Fingerprints() (held []Fingerprint) {
	for _, m := range k.heldMasters() {
		held = append(held, FingerprintOf(m.key))
	}
	return held
}

// Master returns the master key that wraps new keys.
func (k *Keyring) Master() Key {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return k.current.key
}

// ConfirmMaster learns from the store which master key wraps new keys. It
// returns [ErrWrongMaster] if a rotation or a restore has left this node out.
// It also stops giving out spare keys that the store has lost.
func (k *Keyring) ConfirmMaster(ctx context.Context) error {
	_, err := k.confirm(ctx)
	if err != nil && !errors.Is(err, ErrErased) {
		return err
	}
	return cmp.Or(err, k.dropLostSpares(ctx))
}

// confirm returns the root's last copy.
func (k *Keyring) confirm(ctx context.Context) (storedBundle, error) {
	stored, err := k.fetch(ctx, rootBundle)
	if err != nil {
		return storedBundle{}, err
	}
	if root := stored.keys[0]; subtle.ConstantTimeCompare(root[:], k.root[:]) == 0 {
		return storedBundle{}, ErrWrongMaster
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.current = stored.by
	return stored, nil
}
