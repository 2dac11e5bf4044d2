package icons

import (
	"context"
	"crypto/sha256"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

const (
	// perCommit keeps a commit of icons small, so that other commands get their turn.
	perCommit = 250
	// reuseWithin leaves an icon that is handed out again hours before it expires.
	reuseWithin = UnusedLifetime - 6*time.Hour
)

// StoreAll gives the caller an unused icon for each picture, and returns their
// file names in order. An empty picture gets "", as do those for which the
// caller has no room, which full reports. Icons that the caller stored lately and
// has not used are handed out again, so repeating an import stores nothing twice.
func (s *Service) StoreAll(ctx context.Context, caller state.Caller, images []picture.Picture) (names []string, full bool, err error) {
	have, err := state.Query(ctx, s.state, caller, s.stockOf)
	if err != nil {
		return nil, false, err
	}
	names = make([]string, len(images))
	var wanted []int
	for i, image := range images {
		if len(image.Data) == 0 {
			continue
		}
		switch names[i] = s.reuse(ctx, have, image); {
		case names[i] != "":
		case have.room >= charge(len(image.Data)):
			have.room -= charge(len(image.Data))
			wanted = append(wanted, i)
		default:
			full = true
		}
	}
	for places := range slices.Chunk(wanted, perCommit) {
		if err := s.storeAt(ctx, caller, places, images, names); refusal.KindOf(err) == refusal.TooLarge {
			return names, true, nil // another request has taken the room meanwhile
		} else if err != nil {
			return nil, false, err
		}
	}
	return names, full, nil
}

// stock is what a user has to store pictures with.
type stock struct {
	room int64
	// unused is by hash.
	unused map[string][]events.IconFile
}

func (s *Service) stockOf(m state.Moment) (stock, error) {
	have := stock{room: s.stores.Quota - charged(m.State, m.Me.ID), unused: map[string][]events.IconFile{}}
	for icon := range m.Icons.Uploads(m.Me.ID) {
		if !m.Vault.IconInUse(icon.ID) && m.Now.Sub(icon.StoredAt) < reuseWithin {
			have.unused[string(icon.Hash)] = append(have.unused[string(icon.Hash)], icon.IconFile)
		}
	}
	return have, m.RequireUser()
}

// reuse takes an unused icon with the same picture out of stock, or returns "".
func (s *Service) reuse(ctx context.Context, have stock, image picture.Picture) string {
	if len(have.unused) == 0 {
		return ""
	}
	hash := sha256.Sum256(image.Data)
	same := have.unused[string(hash[:])]
	if len(same) == 0 {
		return ""
	}
	have.unused[string(hash[:])] = same[1:]
	// A crash may have come between the icon and its picture.
	if _, err := s.read(ctx, same[0]); err != nil && s.write(ctx, same[0], image.Data) != nil {
		return ""
	}
	return same[0].Name
}

func (s *Service) storeAt(ctx context.Context, caller state.Caller, places []int, images []picture.Picture, names []string) error {
	some := make([]picture.Picture, len(places))
	for i, place := range places {
		some[i] = images[place]
	}
	stored, err := s.store(ctx, caller, some)
	for i, name := range stored {
		names[places[i]] = name
	}
	return err
}
