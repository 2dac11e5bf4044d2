package keyring

import (
	"context"
	"errors"
	"slices"
)

// ErrRivalRotation means that another node rotated to another key meanwhile.
var ErrRivalRotation = errors.New("another rotation, to another master key, ran at the same time")

// Rotation is what one run of [Keyring.Rotate] did.
type Rotation struct {
	// Rewrapped counts the bundles of keys that had been under an earlier master key.
	Rewrapped int `json:"rewrapped"`
	// Unreadable counts those that no master key opens. They are left alone.
	Unreadable int `json:"unreadable"`
}

// Behind returns how many bundles [Keyring.Preload] found under an earlier master.
func (k *Keyring) Behind() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return k.behind
}

// Adopt makes a master key the one that is meant to wrap every key. The caller
// has made sure that it will be found again after a crash.
func (k *Keyring) Adopt(key Key) {
	next := newMaster(key)
	k.mu.Lock()
	defer k.mu.Unlock()
	others := slices.DeleteFunc(slices.Clone(k.masters), func(m master) bool { return m == next })
	k.masters = append([]master{next}, others...)
}

// Rotate wraps every key by the first master key, and overwrites the copies
// under the others. Each bundle is stored anew before its old copy goes, so a
// run that is cut short loses nothing, and the next one finishes it.
func (k *Keyring) Rotate(ctx context.Context) (done Rotation, err error) {
	target := k.heldMasters()[0]
	move := func(name bundleName) error {
		moved, err := k.rewrap(ctx, name, target)
		if moved && err == nil {
			done.Rewrapped++
		}
		return err
	}
	// The root goes first, which turns every node's new keys to the new master.
	if err := move(rootBundle); err != nil {
		return done, err
	}
	err = k.store.walk(ctx, func(stored storedCopy) error {
		switch _, by, err := unwrap(k.heldMasters(), stored.name, stored.wrapped); {
		case err != nil:
			done.Unreadable++
		case by != target:
			return move(stored.name)
		}
		return nil
	})
	if err != nil {
		return done, err
	}
	current, err := k.confirm(ctx)
	if err == nil && current != target {
		err = ErrRivalRotation
	}
	return done, err
}

// rewrap reports whether the bundle's last copy was under another master.
func (k *Keyring) rewrap(ctx context.Context, name bundleName, target master) (moved bool, err error) {
	err = k.revise(ctx, name, func(stored *storedBundle) bool {
		if stored.by == target {
			return false
		}
		stored.by, moved = target, true
		return true
	})
	return moved, err
}

// keepUp rewraps a bundle just stored, if the root has moved to another master:
// the rotation may have passed already. If it has not moved, a rotation that
// starts later will find the bundle.
func (k *Keyring) keepUp(ctx context.Context, name bundleName, used master) error {
	for {
		current, err := k.confirm(ctx)
		if err != nil || current == used {
			return err
		}
		if _, err := k.rewrap(ctx, name, current); err != nil {
			return err
		}
		used = current
	}
}
