package events

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Effect says what an event does to the state that commands decide on.
type Effect int

const (
	// Activity only tells. It changes nothing.
	Activity Effect = iota
	// Change alters the state.
	Change
	// Creation brings its subject into being, with a new key. It always has a
	// sealed part, which is how the log names that key.
	Creation
	// Erasure ends its subject, whose key is then destroyed.
	Erasure
)

// Definition describes one type of event.
type Definition struct {
	// Zero is the type's zero value.
	Zero   Event
	Effect Effect
	// Summary says when the event is recorded.
	Summary string

	unmarshal func(public, private []byte) (Event, error)
}

// ErrUnknownType means that an event was written by a newer Twofold.
var ErrUnknownType = errors.New("unknown event type")

var catalog = map[Type]Definition{}

// define enters an event type in the catalog. Each type calls it once, beside
// its declaration.
func define[E Event](effect Effect, summary string) Definition {
	var zero E
	if _, taken := catalog[zero.Type()]; taken {
		panic("events: two definitions of " + zero.Type())
	}
	definition := Definition{Zero: zero, Effect: effect, Summary: summary, unmarshal: unmarshal[E]}
	catalog[zero.Type()] = definition
	return definition
}

// Catalog lists every type of event, sorted by name.
func Catalog() []Definition {
	return slices.SortedFunc(maps.Values(catalog), func(a, b Definition) int {
		return cmp.Compare(a.Zero.Type(), b.Zero.Type())
	})
}

// Lookup returns the definition of a type, or [ErrUnknownType].
func Lookup(t Type) (Definition, error) {
	definition, known := catalog[t]
	if !known {
		return Definition{}, fmt.Errorf("%w %q", ErrUnknownType, t)
	}
	return definition, nil
}

// EffectOf returns the effect of e's type.
func EffectOf(e Event) Effect { return catalog[e.Type()].Effect }

// Unmarshal reverses [Marshal]. A nil private part gives an erased event.
func Unmarshal(t Type, public, private []byte) (Event, error) {
	definition, err := Lookup(t)
	if err != nil {
		return nil, err
	}
	e, err := definition.unmarshal(public, private)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", t, err)
	}
	return e, nil
}
