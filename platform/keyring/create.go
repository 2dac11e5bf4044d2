package keyring

import "context"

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
	used, err := k.confirm(ctx)
	if err != nil {
		return err
	}
	name, keys := newBundle()
	if err := k.store.put(ctx, name, 0, used.wrap(name, keys)); err != nil {
		return err
	}
	if err := k.keepUp(ctx, name, used); err != nil {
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
