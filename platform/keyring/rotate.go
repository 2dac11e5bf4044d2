package keyring

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// ErrRivalRotation means that another node rotated to another key meanwhile.
var ErrRivalRotation = errors.New("another rotation, to another master key, ran at the same time")

// Rotation is what one run of [Keyring.Rotate] did.
type Rotation struct {
	// Rewrapped counts the copies that had been under an earlier master key.
	Rewrapped int `json:"rewrapped"`
	// Unreadable counts those that no master key opens. They are left alone.
	Unreadable int `json:"unreadable"`
}

// Behind returns how many keys [Keyring.Preload] found under an earlier master.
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
// under the others. Each key is stored anew before its old copy goes, so a run
// that is cut short loses nothing, and the next one finishes it.
//
// The root goes first, which turns every node's new keys to the new master. A
// key whose deletion races with the rotation is queued for
// [Keyring.DestroyRetired] as soon as this node has heard of that deletion.
func (k *Keyring) Rotate(ctx context.Context) (Rotation, error) {
	k.mu.RLock()
	target := k.masters[0]
	k.mu.RUnlock()
	moved, err := k.rewrapLast(ctx, rootID, target)
	if err != nil {
		return Rotation{}, err
	}
	done, err := k.rewrapAll(ctx, target)
	if moved {
		done.Rewrapped++
	}
	if err != nil {
		return done, err
	}
	current, err := k.confirm(ctx)
	if err == nil && current != target {
		err = ErrRivalRotation
	}
	return done, err
}

func (k *Keyring) rewrapAll(ctx context.Context, target master) (done Rotation, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentWrites)
	err = k.store.walk(ctx, func(stored *jetstream.RawStreamMsg) error {
		switch key, by, err := k.unwrap(idOf(stored.Subject), stored.Data); {
		case err != nil:
			done.Unreadable++
		case by != target:
			done.Rewrapped++
			group.Go(func() error { return k.rewrap(ctx, stored, key, target) })
		}
		return nil
	})
	return done, cmp.Or(group.Wait(), err)
}

func (k *Keyring) rewrapLast(ctx context.Context, id ID, target master) (moved bool, err error) {
	stored, err := k.store.get(ctx, id)
	if err != nil {
		return false, err
	}
	key, by, err := k.unwrap(id, stored.Data)
	if err != nil || by == target {
		return false, err
	}
	return true, k.rewrap(ctx, stored, key, target)
}

// rewrap replaces one stored copy. If that is no longer the key's last, the key
// has been destroyed or has a later copy, and either way this one may go.
func (k *Keyring) rewrap(ctx context.Context, old *jetstream.RawStreamMsg, key Key, target master) error {
	id := idOf(old.Subject)
	_, err := k.store.replace(ctx, id, old.Sequence, target.wrap(id, key))
	// A cluster checks the sequence before it orders the write, so the new copy
	// may have slipped in behind a deletion. Holding the key makes Retire queue it.
	if id != rootID && !k.keep(id, key) {
		k.mu.Lock()
		k.doomed = append(k.doomed, id)
		k.mu.Unlock()
	}
	if err != nil {
		return err
	}
	return k.store.erase(ctx, old.Sequence)
}

// keepUp rewraps keys just stored, if the root has moved to another master: the
// rotation may have passed already. If it has not moved, a rotation that starts
// later will find them.
func (k *Keyring) keepUp(ctx context.Context, ids []ID, used master) error {
	for {
		current, err := k.confirm(ctx)
		if err != nil || current == used {
			return err
		}
		for _, id := range ids {
			if _, err := k.rewrapLast(ctx, id, current); err != nil {
				return err
			}
		}
		used = current
	}
}
