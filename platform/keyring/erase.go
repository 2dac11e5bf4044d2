package keyring

import "context"

// Retire makes keys unusable on this node at once, and queues those that it
// held for [Keyring.DestroyRetired].
func (k *Keyring) Retire(ids ...ID) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, id := range ids {
		if _, held := k.keys[id]; held {
			k.doomed = append(k.doomed, id)
			delete(k.keys, id)
		}
		k.retired[id] = struct{}{}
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
	for _, id := range doomed {
		if err := k.store.destroy(ctx, id); err != nil {
			return err
		}
		k.mu.Lock()
		k.doomed = k.doomed[1:]
		k.mu.Unlock()
	}
	return nil
}

// RetiredCount rises whenever a key is retired.
func (k *Keyring) RetiredCount() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return len(k.retired)
}
