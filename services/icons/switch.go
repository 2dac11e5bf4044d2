package icons

import (
	"context"
	"errors"
	"slices"

	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrNotSwitched means that some picture could not be copied.
var ErrNotSwitched = refusal.New(refusal.Rejected, "The icons could not all be copied to their new store, so the setting is unchanged. The server's log says why.")

// Switch runs toggle, the command that sets storeIconsInDatabase to on, and
// moves the pictures with it. Every picture is in its new home before the
// command is recorded, and leaves the old one only after, so a crash at any
// point loses none. Switching on also ends the icons that no account uses.
func (s *Service) Switch(ctx context.Context, caller state.Caller, on bool, toggle writer.Command) error {
	// Decided early as well, so that a caller who will be refused moves nothing.
	err := s.state.Check(ctx, caller, func(m state.Moment) error {
		_, err := toggle.Decide(m)
		return err
	})
	if err != nil {
		return err
	}
	switched, err := s.move(ctx, caller, on, toggle)
	// Whichever way that went, the hourly round does what the tidying leaves undone.
	ctx = context.WithoutCancel(ctx)
	if switched && on {
		s.report(ctx, s.discardUnused(ctx, caller, 0))
	}
	s.report(ctx, s.reconcile(ctx))
	return err
}

func (s *Service) move(ctx context.Context, caller state.Caller, on bool, toggle writer.Command) (switched bool, err error) {
	s.switching.Lock()
	defer s.switching.Unlock()
	var was bool
	var all []iconview.Icon
	s.state.Read(func(now *state.State) {
		was, all = now.Settings.On(settingsview.StoreIconsInDatabase), slices.Collect(now.Icons.All())
	})
	switch {
	case was == on || s.stores.Shared:
	case on:
		err = s.copyIn(ctx, all)
	default:
		err = s.copyOut(ctx, all)
	}
	if err != nil {
		s.log.Error("the icons could not be moved", "cause", err)
		return false, ErrNotSwitched
	}
	// Not abandoned with the request, so that its outcome is known under the lock.
	err = s.writer.Run(context.WithoutCancel(ctx), caller, toggle)
	return err == nil && was != on, err
}

// copyIn writes the folder's pictures to the object store. One that is lost
// already is no reason to fail.
func (s *Service) copyIn(ctx context.Context, some []iconview.Icon) error {
	return inParallel(ctx, len(some), func(ctx context.Context, i int) error {
		data, err := s.stores.Folder.Read(some[i].IconFile)
		if err != nil {
			return unlessMissing(err)
		}
		return s.stores.Objects.Write(ctx, some[i].IconFile, data)
	})
}

// copyOut verifies each file, and writes those that are missing or altered from
// the object store.
func (s *Service) copyOut(ctx context.Context, some []iconview.Icon) error {
	return inParallel(ctx, len(some), func(ctx context.Context, i int) error {
		if _, err := s.stores.Folder.Read(some[i].IconFile); err == nil {
			return nil
		}
		data, err := s.stores.Objects.Read(ctx, some[i].IconFile)
		if err != nil {
			return unlessMissing(err)
		}
		return s.stores.Folder.Write(some[i].IconFile, data)
	})
}

func unlessMissing(err error) error {
	if errors.Is(err, iconstore.ErrMissing) {
		return nil
	}
	return err
}
