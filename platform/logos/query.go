package logos

import (
	"cmp"
	"errors"
)

// Collection names a public source of logos.
type Collection string

// The collections.
const (
	Selfh          Collection = "selfh"
	DashboardIcons Collection = "dashboardicons"
	TFA            Collection = "tfa"
)

// Valid reports whether c is one of the collections.
func (c Collection) Valid() bool { return c == Selfh || c == DashboardIcons || c == TFA }

// Has reports whether the collection offers the variant.
func (c Collection) Has(v Variant) bool {
	return c.Valid() && (v == Regular || c != TFA && (v == Light || v == Dark))
}

// Variant names a logo's colouring.
type Variant string

// The variants.
const (
	Regular Variant = "regular"
	Light   Variant = "light"
	Dark    Variant = "dark"
)

// ErrBadQuery means an unknown collection or variant.
var ErrBadQuery = errors.New("the collection must be selfh, dashboardicons or tfa, and the variant regular, light or dark")

// Wish describes an account that has no icon.
type Wish struct {
	Service string
	// ImageLink is the image parameter of its otpauth URI, if any.
	ImageLink string
}

// Query asks for a service's logo.
type Query struct {
	Service string
	// Collection is [Selfh] if empty.
	Collection Collection
	// Variant is [Regular] if empty. [TFA], which has no other, ignores it.
	Variant Variant
	// Strict forbids falling back to the regular variant.
	Strict bool
}

func (q Query) validate() error {
	if !cmp.Or(q.Collection, Selfh).Valid() || !Selfh.Has(cmp.Or(q.Variant, Regular)) {
		return ErrBadQuery
	}
	return nil
}

// urls lists, best first, where a collection laid out by format may keep the logo.
func (q Query) urls(base, name string) []string {
	formats := func(file string) []string {
		return []string{base + "/svg/" + file + ".svg", base + "/png/" + file + ".png"}
	}
	if cmp.Or(q.Variant, Regular) == Regular {
		return formats(name)
	}
	urls := formats(name + "-" + string(q.Variant))
	if q.Strict {
		return urls
	}
	return append(urls, formats(name)...)
}
