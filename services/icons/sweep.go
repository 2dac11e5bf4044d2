package icons

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
)

// survey compares the stores with the log.
type survey struct {
	inObjects bool
	// strayFiles and strayObjects belong to no living icon.
	strayFiles   []string
	strayObjects map[iconstore.ObjectID]bool
	// withObject and withoutObject are the living icons.
	withObject, withoutObject []iconview.Icon
}

// survey lists the stores before it reads the log, which therefore knows the
// icon of every picture listed.
func (s *Service) survey(ctx context.Context) (found survey, err error) {
	if found.strayFiles, err = s.stores.Folder.Names(); err != nil {
		return found, err
	}
	if found.strayObjects, err = s.stores.Objects.IDs(ctx); err != nil {
		return found, err
	}
	if err := s.state.CatchUp(ctx); err != nil {
		return found, err
	}
	var living []iconview.Icon
	s.state.Read(func(now *state.State) {
		found.inObjects, living = s.inObjects(now), slices.Collect(now.Icons.All())
		found.strayFiles = slices.DeleteFunc(found.strayFiles, func(name string) bool {
			_, known := now.Icons.Named(name)
			return known
		})
	})
	for _, icon := range living {
		if id := iconstore.ObjectOf(icon.IconFile); found.strayObjects[id] {
			delete(found.strayObjects, id)
			found.withObject = append(found.withObject, icon)
		} else {
			found.withoutObject = append(found.withoutObject, icon)
		}
	}
	return found, nil
}

// sweep deletes the pictures of icons that have ended since the last sweep.
func (s *Service) sweep(ctx context.Context) error {
	s.sweeping.Lock()
	defer s.sweeping.Unlock()
	if s.ended() == s.swept {
		return nil
	}
	_, err := s.removeStrays(ctx)
	return err
}

func (s *Service) removeStrays(ctx context.Context) (survey, error) {
	// Counted first: a picture may be written between the listing and the end of its icon.
	ended := s.ended()
	found, err := s.survey(ctx)
	if err != nil {
		return found, err
	}
	objects := slices.Collect(maps.Keys(found.strayObjects))
	err = errors.Join(
		s.stores.Folder.Remove(found.strayFiles...),
		inParallel(ctx, len(objects), func(ctx context.Context, i int) error { return s.stores.Objects.Remove(ctx, objects[i]) }),
	)
	if err == nil {
		s.swept = ended
	}
	return found, err
}

// reconcile finishes whatever a crash, a failure or a switch has left undone:
// strays go, and every picture that either store has ends up in its home.
func (s *Service) reconcile(ctx context.Context) error {
	s.switching.RLock()
	defer s.switching.RUnlock()
	s.sweeping.Lock()
	defer s.sweeping.Unlock()
	found, err := s.removeStrays(ctx)
	if err != nil {
		return err
	}
	if found.inObjects {
		return s.copyIn(ctx, found.withoutObject)
	}
	if err := s.copyOut(ctx, found.withObject); err != nil {
		return err
	}
	return s.stores.Objects.Clear(ctx)
}

func (s *Service) ended() (count uint64) {
	s.state.Read(func(now *state.State) { count = now.Icons.Ended() })
	return count
}
