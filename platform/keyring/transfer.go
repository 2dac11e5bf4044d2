package keyring

import (
	"context"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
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
	err := s.walk(ctx, func(stored *jetstream.RawStreamMsg) error { return s.erase(ctx, stored.Sequence) })
	if err != nil {
		return err
	}
	m := newMaster(masterKey)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentWrites)
	group.Go(func() error { return s.put(ctx, rootID, m.wrap(rootID, set.Root)) })
	for id, key := range set.Keys {
		group.Go(func() error { return s.put(ctx, id, m.wrap(id, key)) })
	}
	return group.Wait()
}
