package keyring

import (
	"context"
	"errors"
	"fmt"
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
	if done.Unreadable, err = k.moveRest(ctx, target, move); err != nil {
		return done, err
	}
	_, err = k.rootUnder(ctx, target)
	return done, err
}

// moveRest moves each bundle that has a copy under another master. A server that
// is behind ends a walk too soon, so the walk is checked against a list.
func (k *Keyring) moveRest(ctx context.Context, target master, move func(bundleName) error) (unreadable int, err error) {
	root, err := k.rootUnder(ctx, target)
	if err != nil {
		return 0, err
	}
	unseen, err := k.store.names(ctx, root.sequence)
	if err != nil {
		return 0, err
	}
	err = k.store.walk(ctx, func(stored storedCopy) error {
		delete(unseen, stored.name)
		switch _, by, err := unwrap(k.heldMasters(), stored.name, stored.wrapped); {
		case err != nil:
			unreadable++
		case by != target:
			return move(stored.name)
		}
		return nil
	})
	if err == nil && len(unseen) > 0 {
		err = fmt.Errorf("the store did not give %d of its bundles of keys", len(unseen))
	}
	return unreadable, err
}

func (k *Keyring) rootUnder(ctx context.Context, target master) (storedBundle, error) {
	root, err := k.confirm(ctx)
	if err == nil && root.by != target {
		err = ErrRivalRotation
	}
	return root, err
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
