package keyring

import (
	"context"
	"fmt"
)

// Set is the root and some other keys, unwrapped, on their way into or out of a
// backup.
type Set struct {
	Root Key
	Keys map[ID]Key
}

// NewSet returns a set that holds this instance's root.
func (k *Keyring) NewSet() Set { return Set{Root: k.root, Keys: map[ID]Key{}} }

// Load makes a set the store's whole content, wrapped by a master key. No node
// may be using the store.
func (s *Store) Load(ctx context.Context, set Set, masterKey Key) error {
	bundles := map[bundleName]bundle{rootBundle: {0: set.Root}}
	for id, key := range set.Keys {
		name, slot, valid := id.place()
		if !valid {
			return fmt.Errorf("%q is not the ID of a key", id)
		}
		if bundles[name] == nil {
			bundles[name] = bundle{}
		}
		bundles[name][slot] = key
	}
	if err := s.walk(ctx, func(stored storedCopy) error { return s.erase(ctx, stored.sequence) }); err != nil {
		return err
	}
	m := newMaster(masterKey)
	for name, keys := range bundles {
		if err := s.put(ctx, name, 0, m.wrap(name, keys)); err != nil {
			return err
		}
	}
	return nil
}
