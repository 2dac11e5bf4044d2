package keyring

import (
	"context"
	"errors"
)

// Retire makes keys unusable on this node at once, and queues them for
// [Keyring.DestroyRetired]. It queues those that are already gone too, since a
// node that crashed may have left an earlier copy of their bundle.
func (k *Keyring) Retire(ids ...ID) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, id := range ids {
		if _, retired := k.retired[id]; !retired {
			k.retired[id], k.doomed = struct{}{}, append(k.doomed, id)
			delete(k.keys, id)
		}
	}
}

// DestroyRetired overwrites the stored bytes of every key retired before the
// call. What a failure leaves is destroyed by the next call.
func (k *Keyring) DestroyRetired(ctx context.Context) error {
	k.destroying.Lock()
	defer k.destroying.Unlock()
	k.mu.RLock()
	doomed := k.doomed
	k.mu.RUnlock()

	slots := map[bundleName][]byte{}
	for _, id := range doomed {
		if name, slot, valid := id.place(); valid {
			slots[name] = append(slots[name], slot)
		}
	}
	for name := range slots {
		if err := k.destroy(ctx, name, slots[name]); err != nil {
			return err
		}
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.doomed = k.doomed[len(doomed):]
	return nil
}

func (k *Keyring) destroy(ctx context.Context, name bundleName, slots []byte) error {
	err := k.revise(ctx, name, func(stored *storedBundle) bool {
		before := len(stored.keys)
		for _, slot := range slots {
			delete(stored.keys, slot)
		}
		return len(stored.keys) < before
	})
	if errors.Is(err, ErrErased) {
		return nil // the store has lost the whole bundle
	}
	return err
}

// RetiredCount rises whenever a key is retired.
func (k *Keyring) RetiredCount() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return len(k.retired)
}
