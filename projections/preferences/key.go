package preferences

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/scalar"
)

const maxTextLength = 255

// definition is one preference, whatever its type.
type definition struct {
	name     string
	index    int
	fallback json.RawMessage
	// parse returns the value in its one stored form, if it is acceptable.
	parse   func(json.RawMessage) (json.RawMessage, bool)
	expects string

	noDefault, noLock bool
}

var (
	catalog []*definition
	byName  = map[string]*definition{}
)

// Key is a preference whose values are Ts.
type Key[T scalar.Type] struct{ *definition }

// Name is the preference's name in the API.
func (k Key[T]) Name() string { return k.name }

// Of returns the preference's value in a set.
func (k Key[T]) Of(s Set) (value T) {
	_ = json.Unmarshal(s.value(k.definition), &value) // checked before it was stored
	return value
}

// Event returns the event that stores a value for a user.
func (k Key[T]) Event(user events.UserID, value T) events.Event {
	return events.PreferenceSet{User: user, Sealed: events.Seal(events.NamedValue{Name: k.name, Value: scalar.JSON(value)})}
}

func define[T scalar.Type](name string, fallback T, expects string, read func(json.RawMessage) (T, bool), accept func(T) bool) Key[T] {
	d := &definition{name: name, index: len(catalog), fallback: scalar.JSON(fallback), expects: expects}
	d.parse = func(raw json.RawMessage) (json.RawMessage, bool) {
		value, ok := read(raw)
		return scalar.JSON(value), ok && accept(value)
	}
	catalog, byName[name] = append(catalog, d), d
	return Key[T]{d}
}

func flag(name string, fallback bool) Key[bool] {
	return define(name, fallback, "true or false", scalar.Bool, func(bool) bool { return true })
}

func whole(name string, fallback, least, most int64) Key[int64] {
	expects := fmt.Sprintf("a whole number from %d to %d", least, most)
	return define(name, fallback, expects, scalar.Int, func(n int64) bool { return least <= n && n <= most })
}

// fraction and choice take their default first.
func fraction(name string, choices ...float64) Key[float64] {
	words := make([]string, len(choices))
	for i, number := range choices {
		words[i] = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return define(name, choices[0], "one of "+strings.Join(words, ", "), scalar.Float, func(n float64) bool { return slices.Contains(choices, n) })
}

func choice(name string, choices ...string) Key[string] {
	return text(name, choices[0], "one of "+strings.Join(choices, ", "), func(s string) bool { return slices.Contains(choices, s) })
}

func text(name, fallback, expects string, accept func(string) bool) Key[string] {
	key := define(name, fallback, expects, scalar.Text, func(s string) bool { return len(s) <= maxTextLength && accept(s) })
	if fallback == "" {
		key.fallback = json.RawMessage("null")
	}
	return key
}

// personal marks a preference that takes neither a default nor a lock.
func personal[T scalar.Type](key Key[T]) Key[T] {
	key.noDefault = true
	return unlockable(key)
}

func unlockable[T scalar.Type](key Key[T]) Key[T] {
	key.noLock = true
	return key
}
