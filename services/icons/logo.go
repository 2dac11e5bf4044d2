package icons

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// logoPatience is longer than an account's, since the logo is all that was asked for.
const logoPatience = 8 * time.Second

// LogoRequest asks for a service's logo from a pack or a collection.
type LogoRequest struct {
	Service string
	// Pack rules out Collection and Variant.
	Pack string
	// Collection is the caller's preference if empty.
	Collection logos.Collection
	// Variant is the regular one if empty.
	Variant logos.Variant
}

// Logo stores a fresh copy of a service's logo, and returns its file name. It
// returns "" if there is none, if its collection cannot be reached, or if that
// would take a download and enableIconLookup is off.
func (s *Service) Logo(ctx context.Context, caller state.Caller, request LogoRequest) (string, error) {
	taste, err := state.Query(ctx, s.state, caller, tasteOf)
	if err != nil {
		return "", err
	}
	taste.fromPack, taste.pack = request.Pack != "", request.Pack
	taste.query.Collection = cmp.Or(request.Collection, taste.query.Collection)
	taste.query.Variant = cmp.Or(request.Variant, logos.Regular)
	if err := request.check(taste.query); err != nil {
		return "", err
	}
	patient, cancel := context.WithTimeout(ctx, logoPatience)
	defer cancel()
	image, err := s.logo(patient, taste, request.Service)
	if errors.Is(err, logos.ErrUnknownPack) {
		return "", refusal.Field("iconPack", "There is no such icon pack.")
	}
	if s.noteLookup(err); len(image.Data) == 0 {
		return "", nil
	}
	return s.Store(ctx, caller, image)
}

func (r LogoRequest) check(query logos.Query) error {
	var problems refusal.Fields
	if r.Service == "" {
		problems.Add("service", "The service field is required.")
	}
	switch {
	case r.Pack != "" && r.Collection != "":
		problems.Add("iconPack", "Name an icon pack or a collection, not both.")
	case r.Pack != "" && r.Variant != "":
		problems.Add("variant", "An icon pack has no variants.")
	case !query.Collection.Valid():
		problems.Add("iconCollection", "The collection must be selfh, dashboardicons or tfa.")
	case !query.Collection.Has(query.Variant):
		problems.Add("variant", "The variant must be regular, light or dark, and tfa has only regular.")
	}
	return problems.Err()
}

// Packs lists the icon packs to any user, by name.
func (s *Service) Packs(ctx context.Context, caller state.Caller) ([]string, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireUser); err != nil {
		return nil, err
	}
	return s.sources.Packs.List()
}
