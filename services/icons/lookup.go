package icons

import (
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// lookupPatience leaves time to store what was found, within the two seconds
// for which a logo may hold up the saving of an account.
const lookupPatience = 1500 * time.Millisecond

// Sources say where logos come from.
type Sources struct {
	Packs       logos.Packs
	Collections *logos.Finder
	// Links is nil unless the operator allows image links.
	Links *outbound.Guarded
}

// Suggest stores an icon for an account that has none: the image that its URI
// links to, or else its service's logo, as far as the operator, the
// administrators and the caller allow. It returns the file name, or "" if there
// is none to be had in time. It never fails the request that it serves.
func (s *Service) Suggest(ctx context.Context, caller state.Caller, service, imageLink string) string {
	image := s.FindAll(ctx, caller, []logos.Wish{{Service: service, ImageLink: imageLink}})[0]
	if len(image.Data) == 0 {
		return ""
	}
	name, err := s.Store(ctx, caller, image)
	if errors.Is(err, ErrNotStored) {
		s.log.Warn("a logo could not be stored", "cause", err)
	}
	return name
}

// FindAll finds pictures as [Service.Suggest] does, all within the same time
// limit, and stores none. A wish that is not met gets an empty picture.
func (s *Service) FindAll(ctx context.Context, caller state.Caller, wishes []logos.Wish) []picture.Picture {
	found := make([]picture.Picture, len(wishes))
	taste, err := state.Query(ctx, s.state, caller, tasteOf)
	if err != nil || (s.sources.Links == nil && !taste.looksUp()) {
		return found
	}
	ctx, cancel := context.WithTimeout(ctx, lookupPatience)
	defer cancel()
	_ = inParallel(ctx, len(wishes), func(ctx context.Context, i int) error { // it can only run out of time
		found[i] = s.find(ctx, taste, wishes[i])
		return nil
	})
	return found
}

func (s *Service) find(ctx context.Context, taste taste, wish logos.Wish) picture.Picture {
	if wish.ImageLink != "" && s.sources.Links != nil {
		// Nothing is logged: the link is a user's, and names their service.
		if image, err := logos.FetchLink(ctx, s.sources.Links, wish.ImageLink); err == nil {
			return image
		}
	}
	if wish.Service == "" || !taste.looksUp() {
		return picture.Picture{}
	}
	image, err := s.logo(ctx, taste, wish.Service)
	s.noteLookup(err)
	return image
}

// taste is where a user's logos come from.
type taste struct {
	// wanted means that the user wants logos without asking.
	wanted bool
	// online means that the administrators allow downloads.
	online   bool
	fromPack bool
	pack     string
	query    logos.Query
}

func tasteOf(m state.Moment) (taste, error) {
	chosen := m.Preferences(m.Me)
	return taste{
		wanted:   preferences.GetOfficialIcons.Of(chosen),
		online:   m.Settings.On(settingsview.EnableIconLookup),
		fromPack: preferences.IconSource.Of(chosen) == "iconpack",
		pack:     preferences.IconPack.Of(chosen),
		query: logos.Query{
			Collection: logos.Collection(preferences.IconCollection.Of(chosen)),
			Variant:    logos.Variant(preferences.IconVariant.Of(chosen)),
			Strict:     preferences.IconVariantStrictFetch.Of(chosen),
		},
	}, m.RequireUser()
}

func (t taste) looksUp() bool { return t.wanted && (t.fromPack || t.online) }

// logo is the one place from which a collection is asked.
func (s *Service) logo(ctx context.Context, taste taste, service string) (picture.Picture, error) {
	switch {
	case taste.fromPack:
		return s.sources.Packs.Find(taste.pack, service)
	case taste.online:
		taste.query.Service = service
		return s.sources.Collections.Find(ctx, taste.query)
	}
	return picture.Picture{}, logos.ErrNotFound
}

// noteLookup tells the operator of a source that fails, once a minute at most.
func (s *Service) noteLookup(err error) {
	if err != nil && !errors.Is(err, logos.ErrNotFound) && !errors.Is(err, logos.ErrUnknownPack) {
		s.lookupFailures.Do(func() { s.log.Warn("a logo could not be looked up", "cause", err) })
	}
}
