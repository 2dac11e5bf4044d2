package keyring

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/twofold/twofold/platform/bus"
)

// stockPatience outlasts an election.
const stockPatience = time.Minute

// TakeSpare gives out up to count unused keys that are stored already. It never
// waits for the store.
func (k *Keyring) TakeSpare(count int) []ID {
	k.mu.Lock()
	defer k.mu.Unlock()
	count = min(count, len(k.spare))
	taken := k.spare[:count:count]
	k.spare = k.spare[count:]
	return taken
}

// Create gives out count unused keys, which are durably stored. If it fails, it
// still returns those that it has given out.
func (k *Keyring) Create(ctx context.Context, count int) ([]ID, error) {
	ids := k.TakeSpare(count)
	for len(ids) < count {
		// Those who run out together share one bundle, or one failure.
		stocked := k.stocking.DoChan("", func() (any, error) { return nil, k.stock(context.WithoutCancel(ctx)) })
		select {
		case result := <-stocked:
			if result.Err != nil {
				return ids, result.Err
			}
		case <-ctx.Done():
			return ids, ctx.Err()
		}
		ids = append(ids, k.TakeSpare(count-len(ids))...)
	}
	return ids, nil
}

// stock stores a new bundle of spare keys. Those still unused when the process
// ends stay stored, and never seal anything.
func (k *Keyring) stock(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, stockPatience)
	defer cancel()
	name, keys := newBundle()
	if err := k.storeNew(ctx, name, keys); err != nil {
		return err
	}
	k.keep(name, keys)
	k.mu.Lock()
	defer k.mu.Unlock()
	for slot := range BundleSize {
		k.spare = append(k.spare, name.id(byte(slot)))
	}
	return nil
}

// storeNew wraps a bundle as the root is wrapped. The store takes it only if the
// root has not moved, so it is under the new master or there for a rotation to find.
func (k *Keyring) storeNew(ctx context.Context, name bundleName, keys bundle) error {
	for backoff := new(bus.Backoff); ; {
		root, err := k.confirm(ctx)
		if err != nil {
			return err
		}
		err = k.store.add(ctx, name, root.sequence, root.by.wrap(name, keys))
		if !bus.LostRace(err) {
			return err
		}
		if err := backoff.Wait(ctx); err != nil {
			return err
		}
	}
}

// dropLostSpares forgets the spare keys that the store no longer holds, as after
// a restore. What they sealed would be lost when this process ends.
func (k *Keyring) dropLostSpares(ctx context.Context) error {
	for _, name := range k.spareBundles() {
		stored, err := k.fetch(ctx, name)
		if err != nil && !errors.Is(err, ErrErased) {
			return err
		}
		k.mu.Lock()
		k.spare = slices.DeleteFunc(k.spare, func(id ID) bool {
			in, slot, _ := id.place()
			_, held := stored.keys[slot]
			return in == name && !held
		})
		k.mu.Unlock()
	}
	return nil
}

func (k *Keyring) spareBundles() (names []bundleName) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	for _, id := range k.spare {
		name, _, _ := id.place()
		names = append(names, name)
	}
	return slices.Compact(names)
}
