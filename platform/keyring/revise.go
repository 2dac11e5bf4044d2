package keyring

import "context"

// storedBundle is a bundle's last copy, unwrapped.
type storedBundle struct {
	keys     bundle
	by       master
	sequence uint64
}

func (k *Keyring) fetch(ctx context.Context, name bundleName) (storedBundle, error) {
	msg, err := k.store.get(ctx, name)
	if err != nil {
		return storedBundle{}, err
	}
	keys, by, err := unwrap(k.heldMasters(), name, msg.Data)
	return storedBundle{keys, by, msg.Sequence}, err
}

// revise stores a bundle anew until edit finds nothing to change in its last
// copy, and then overwrites every earlier one. Each write expects the copy that
// was read, so nodes that revise at once undo none of each other's changes.
func (k *Keyring) revise(ctx context.Context, name bundleName, edit func(*storedBundle) (changed bool)) error {
	for {
		last, err := k.fetch(ctx, name)
		if err != nil {
			return err
		}
		if !edit(&last) {
			return k.store.eraseBefore(ctx, name, last.sequence)
		}
		if err := k.store.replace(ctx, name, last.sequence, last.by.wrap(name, last.keys)); err != nil {
			return err
		}
	}
}
