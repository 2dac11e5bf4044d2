package keyring

import (
	"crypto/rand"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"strings"
)

// Keys are stored in bundles, because NATS syncs each message that it stores
// and rewrites a file of up to 8 MB for each that it overwrites. A bundle is
// made full and only ever loses keys. Each loss stores it anew, and overwrites
// the copy before.
const (
	// BundleSize is how many keys a new bundle holds.
	BundleSize = 256

	rootBundle bundleName = "root"

	nameLength    = 16 // characters of base32
	bundleVersion = 1
	entrySize     = 1 + len(Key{})
)

// ID names a key: its bundle's random name, a hyphen, and its slot there in two
// hexadecimal digits. It is no secret.
type ID string

type bundleName string

// bundle holds keys by slot.
type bundle map[byte]Key

var errUnreadableBundle = errors.New("a stored bundle of keys is damaged, or in the format of a newer Twofold")

func (name bundleName) id(slot byte) ID {
	return ID(string(name) + "-" + hex.EncodeToString([]byte{slot}))
}

// place says where a subject's key is stored. It reports false for any other ID.
func (id ID) place() (name bundleName, slot byte, valid bool) {
	text, digits, _ := strings.Cut(string(id), "-")
	slots, err := hex.DecodeString(digits)
	if err != nil || len(slots) != 1 || len(text) != nameLength {
		return "", 0, false
	}
	return bundleName(text), slots[0], true
}

func newBundle() (bundleName, bundle) {
	keys := make(bundle, BundleSize)
	for slot := range BundleSize {
		keys[byte(slot)] = NewKey()
	}
	return bundleName(rand.Text()[:nameLength]), keys
}

// wrap gives a version byte and then, sealed and bound to the bundle's name,
// each key behind one byte for its slot.
func (m master) wrap(name bundleName, keys bundle) []byte {
	entries := make([]byte, 0, len(keys)*entrySize)
	for _, slot := range slices.Sorted(maps.Keys(keys)) {
		key := keys[slot]
		entries = append(append(entries, slot), key[:]...)
	}
	return append([]byte{bundleVersion}, m.wrapper.Seal(entries, []byte(name))...)
}

// unwrap returns a bundle, and which of the masters had wrapped it.
func unwrap(masters []master, name bundleName, wrapped []byte) (bundle, master, error) {
	if len(wrapped) == 0 || wrapped[0] != bundleVersion {
		return nil, master{}, errUnreadableBundle
	}
	for _, m := range masters {
		entries, err := m.wrapper.Open(wrapped[1:], []byte(name))
		if err != nil {
			continue
		}
		if len(entries)%entrySize != 0 {
			return nil, master{}, errUnreadableBundle
		}
		keys := make(bundle, len(entries)/entrySize)
		for entry := range slices.Chunk(entries, entrySize) {
			keys[entry[0]] = Key(entry[1:])
		}
		return keys, m, nil
	}
	return nil, master{}, ErrWrongMaster
}
