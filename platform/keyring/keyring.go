// Package keyring keeps the keys that seal personal data: one for each user,
// account and icon, and a root from which the instance's own keys derive. Keys
// are stored wrapped by the master key. Destroying one erases all that it
// sealed, without touching the log.
package keyring

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"sync"

	"golang.org/x/sync/errgroup"
)

// ID names a key. It is random, and no secret.
type ID string

const (
	// InstanceID names the key that seals what belongs to no one in
	// particular, such as settings. It derives from the root.
	InstanceID ID = "instance"

	rootID ID = "root"

	// CommitMAC is the purpose of the key that authenticates commits.
	CommitMAC = "commit MAC"

	concurrentWrites = 16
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
	behind  int    // keys that Preload found under any master but the first
	keys    map[ID]Key
	retired map[ID]struct{} // unusable, whether or not still stored
	doomed  []ID            // retired, and perhaps still stored

	destroying sync.Mutex
}

// Open unwraps the root key, creating it under the first master key in an empty
// store. Whichever master wraps the root wraps new keys too, so that a node
// which is given a new one early stores nothing that the others cannot open.
func Open(ctx context.Context, store *Store, masters []Key) (*Keyring, error) {
	k := &Keyring{store: store, keys: map[ID]Key{}, retired: map[ID]struct{}{}}
	for _, key := range masters {
		k.masters = append(k.masters, newMaster(key))
	}
	var err error
	k.root, k.current, err = k.fetch(ctx, rootID)
	if errors.Is(err, ErrErased) {
		if _, err = store.replace(ctx, rootID, 0, k.masters[0].wrap(rootID, NewKey())); err == nil {
			k.root, k.current, err = k.fetch(ctx, rootID)
		}
	}
	if err != nil {
		return nil, err
	}
	k.keys[InstanceID] = k.Derive("instance data")
	return k, nil
}

// Derive returns the instance's key for a purpose. It is the same on every
// node, and outlasts a change of master key.
func (k *Keyring) Derive(purpose string) Key { return k.root.Derive(purpose) }

// Preload reads all keys at once, which is much quicker than one at a time.
// A key that does not unwrap is left for Get to report.
func (k *Keyring) Preload(ctx context.Context) error {
	return k.store.scan(ctx, func(id ID, wrapped []byte) {
		key, by, err := k.unwrap(id, wrapped)
		if err != nil {
			return
		}
		if id != rootID {
			k.keep(id, key)
		}
		k.mu.Lock()
		defer k.mu.Unlock()
		if by != k.masters[0] {
			k.behind++
		}
	})
}

// Create durably stores count new keys. If it fails, it still returns the IDs
// of those that may have been stored.
func (k *Keyring) Create(ctx context.Context, count int) ([]ID, error) {
	used := k.currentMaster()
	ids := make([]ID, 0, count)
	group, writing := errgroup.WithContext(ctx)
	group.SetLimit(concurrentWrites)
	for len(ids) < count && writing.Err() == nil {
		id, key := ID(rand.Text()), NewKey()
		ids = append(ids, id)
		k.keep(id, key)
		group.Go(func() error { return k.store.put(writing, id, used.wrap(id, key)) })
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return ids, err
	}
	return ids, k.keepUp(ctx, ids, used)
}

// Get returns a key, or [ErrErased]. A key is stored before anything that it
// seals, so one that the store lacks is gone for good.
func (k *Keyring) Get(ctx context.Context, id ID) (Key, error) {
	k.mu.RLock()
	key, known := k.keys[id]
	_, retired := k.retired[id]
	k.mu.RUnlock()
	switch {
	case known:
		return key, nil
	case retired || id == rootID || id == "":
		return Key{}, ErrErased
	}
	key, _, err := k.fetch(ctx, id)
	if errors.Is(err, ErrErased) {
		k.Retire(id)
	}
	if err == nil && !k.keep(id, key) {
		return Key{}, ErrErased
	}
	return key, err
}

func (k *Keyring) fetch(ctx context.Context, id ID) (Key, master, error) {
	msg, err := k.store.get(ctx, id)
	if err != nil {
		return Key{}, master{}, err
	}
	return k.unwrap(id, msg.Data)
}

// keep caches a key, unless it was retired while being read.
func (k *Keyring) keep(id ID, key Key) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	_, retired := k.retired[id]
	if !retired {
		k.keys[id] = key
	}
	return !retired
}
