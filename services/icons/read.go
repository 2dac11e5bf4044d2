package icons

import (
	"context"
	"errors"
	"path"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// Refusals to give a picture.
var (
	ErrUnknownIcon = refusal.New(refusal.NotFound, "There is no such icon.")
	ErrUnreadable  = refusal.New(refusal.Unavailable, "The icon could not be read. The server's log says why.")
)

// Picture returns a living icon's picture to whoever knows its file name. It
// fails with [ErrUnknownIcon] if there is no such icon, or its picture is lost.
func (s *Service) Picture(ctx context.Context, name string) (picture.Picture, error) {
	file, err := s.named(ctx, name)
	if err != nil {
		return picture.Picture{}, err
	}
	data, err := s.read(ctx, file)
	if errors.Is(err, iconstore.ErrMissing) {
		return picture.Picture{}, ErrUnknownIcon
	} else if err != nil {
		return picture.Picture{}, ErrUnreadable.Because(err)
	}
	extension := path.Ext(name)
	return picture.Picture{Data: data, Extension: strings.TrimPrefix(extension, "."), MIME: picture.MIME(extension)}, nil
}

func (s *Service) named(ctx context.Context, name string) (events.IconFile, error) {
	return state.Query(ctx, s.state, state.System, func(m state.Moment) (events.IconFile, error) {
		icon, living := m.Icons.Named(name)
		if !living {
			return events.IconFile{}, ErrUnknownIcon
		}
		return icon.IconFile, nil
	})
}

// read falls back on the object store, and refills the folder from it.
func (s *Service) read(ctx context.Context, file events.IconFile) ([]byte, error) {
	data, folderErr := s.stores.Folder.Read(file)
	if folderErr == nil {
		return data, nil
	}
	data, err := s.stores.Objects.Read(ctx, file)
	if errors.Is(err, iconstore.ErrMissing) {
		// A switch may just have written the file and cleared the store.
		return s.stores.Folder.Read(file)
	} else if err != nil {
		return nil, err
	}
	s.cache(file, data)
	return data, s.removeIfEnded(ctx, file)
}

// Present returns a quick test of whether the picture of a living icon is there
// to be served, for one goroutine to use at once. It must not be called from
// within a query or a decision.
func (s *Service) Present() func(name string) bool {
	var inObjects bool
	s.state.Read(func(now *state.State) { inObjects = s.inObjects(now) })
	if inObjects {
		return func(name string) bool { return name != "" }
	}
	return s.listing.Checker()
}
