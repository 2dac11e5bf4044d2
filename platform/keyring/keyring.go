// Package keyring keeps the keys that seal personal data: one for each user,
// account and icon, and a root from which the instance's own keys derive. Keys
// are stored wrapped by the master key. Destroying one erases all that it
// sealed, without touching the log.
package keyring

import (
	"context"
	"errors"
	"sync"

	"golang.org/x/sync/singleflight"
)

const (
	// InstanceID names the key that seals what belongs to no one in
	// particular, such as settings. It derives from the root.
	InstanceID ID = "instance"

	// CommitMAC is the purpose of the key that authenticates commits.
	CommitMAC = "commit MAC"
)

// ErrErased means that a key has been destroyed.
var ErrErased = errors.New("the key has been destroyed")

// Keyring holds unwrapped keys in memory. It is safe for concurrent use.
type Keyring struct {
	store *Store
	root  Key

	mu      sync.RWMutex
	masters []master
	current master // wrapped the root when it was last read
	behind  int    // bundles that Preload found under any master but the first
	keys    map[ID]Key
	read    map[bundleName]bool // one that has been read gains no keys
	spare   []ID                // stored by this node, and not yet given out
	retired map[ID]struct{}     // unusable, whether or not still stored
	doomed  []ID                // retired, and perhaps still stored

	stocking   singleflight.Group
	destroying sync.Mutex
}

// Open unwraps the root key, creating it under the first master key in an empty
// store. Whichever master wraps the root wraps new keys too, so that a node
// which is given a new one early stores nothing that the others cannot open.
func Open(ctx context.Context, store *Store, masters []Key) (*Keyring, error) {
	k := &Keyring{store: store, keys: map[ID]Key{}, read: map[bundleName]bool{}, retired: map[ID]struct{}{}}
	for _, key := range masters {
		k.masters = append(k.masters, newMaster(key))
	}
	root, err := k.fetch(ctx, rootBundle)
	if errors.Is(err, ErrErased) {
		if err = store.replace(ctx, rootBundle, 0, k.masters[0].wrap(rootBundle, bundle{0: NewKey()})); err == nil {
			root, err = k.fetch(ctx, rootBundle)
		}
	}
	if err != nil {
		return nil, err
	}
	k.root, k.current = root.keys[0], root.by
	k.keys[InstanceID] = k.Derive("instance data")
	return k, nil
}

// Derive returns the instance's key for a purpose. It is the same on every
// node, and outlasts a change of master key.
func (k *Keyring) Derive(purpose string) Key { return k.root.Derive(purpose) }

// Preload reads all keys, each bundle's from its last copy. A bundle that does
// not unwrap is left for Get to report.
func (k *Keyring) Preload(ctx context.Context) error {
	masters := k.heldMasters()
	last, behind := map[bundleName]bundle{}, map[bundleName]bool{}
	err := k.store.walk(ctx, func(stored storedCopy) error {
		if keys, by, err := unwrap(masters, stored.name, stored.wrapped); err == nil {
			if last[stored.name] = keys; by != masters[0] {
				behind[stored.name] = true
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for name, keys := range last {
		k.keep(name, keys)
		delete(last, name) // so that no key is in memory twice for long
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.behind = len(behind)
	return nil
}

// Get returns a key, or [ErrErased]. A key is stored before anything that it
// seals, so one that the store lacks is gone for good.
func (k *Keyring) Get(ctx context.Context, id ID) (Key, error) {
	key, held := k.lookUp(id)
	if !held {
		if err := k.readBundleOf(ctx, id); err != nil {
			return Key{}, err
		}
		if key, held = k.lookUp(id); !held {
			return Key{}, ErrErased
		}
	}
	return key, nil
}

func (k *Keyring) lookUp(id ID) (key Key, held bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	key, held = k.keys[id]
	return key, held
}

// readBundleOf reads a bundle that another node has stored since Preload.
func (k *Keyring) readBundleOf(ctx context.Context, id ID) error {
	name, _, valid := id.place()
	k.mu.RLock()
	read := k.read[name]
	k.mu.RUnlock()
	if read || !valid {
		return nil
	}
	stored, err := k.fetch(ctx, name)
	if err != nil && !errors.Is(err, ErrErased) {
		return err
	}
	k.keep(name, stored.keys)
	return nil
}

// keep lets Get return a bundle's keys, except the root and those retired.
func (k *Keyring) keep(name bundleName, keys bundle) {
	if name == rootBundle {
		return
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.read[name] = true
	for slot, key := range keys {
		id := name.id(slot)
		if _, retired := k.retired[id]; !retired {
			k.keys[id] = key
		}
	}
}
