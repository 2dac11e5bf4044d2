package api

import (
	"encoding/json"
	"fmt"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
)

// input is a request's fields. Reading one of the wrong type notes a problem,
// so that a reply can list them all.
type input struct {
	values   map[string]json.RawMessage
	files    map[string][]byte
	problems refusal.Fields
}

// has reports whether a field was sent, even as null.
func (in *input) has(name string) bool {
	_, sent := in.values[name]
	return sent
}

// blank reports whether a field is missing, null or empty.
func (in *input) blank(name string) bool { return scalar.Empty(in.values[name]) }

func (in *input) require(name string) {
	if in.blank(name) {
		in.problems.Add(name, fmt.Sprintf("The %s field is required.", name))
	}
}

// optional reads a field, and gives nil for a blank or unreadable one.
func optional[T any](in *input, name, expects string, read func(json.RawMessage) (T, bool)) *T {
	if in.blank(name) {
		return nil
	}
	value, ok := read(in.values[name])
	if !ok {
		in.problems.Add(name, fmt.Sprintf("The %s field must be %s.", name, expects))
		return nil
	}
	return &value
}

func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}

// text returns a field trimmed, or "".
func (in *input) text(name string) string {
	return valueOr(optional(in, name, "text", scalar.Text), "")
}

// verbatim returns a password, in which spaces count.
func (in *input) verbatim(name string) string {
	if text, isText := scalar.Verbatim(in.values[name]); isText {
		return text
	}
	return in.text(name)
}

func (in *input) flag(name string) *bool { return optional(in, name, "true or false", scalar.Bool) }

func (in *input) requiredFlag(name string) bool {
	in.require(name)
	return valueOr(in.flag(name), false)
}

func (in *input) integer(name string) *int64 { return optional(in, name, "a whole number", scalar.Int) }

// err returns the problems noted so far, if any.
func (in *input) err() error { return in.problems.Err() }

// readIDList reads a list that must have something in it, and names its first bad item.
func readIDList[ID ~int64](in *input, name string) []ID {
	var items []json.RawMessage
	if in.require(name); json.Unmarshal(in.values[name], &items) != nil {
		in.problems.Add(name, fmt.Sprintf("The %s field must be a list of IDs.", name))
	}
	ids := make([]ID, len(items))
	for i, item := range items {
		id, ok := scalar.Int(item)
		if !ok {
			in.problems.Add(fmt.Sprintf("%s.%d", name, i), "Each ID must be a whole number.")
			return nil
		}
		ids[i] = ID(id)
	}
	return ids
}
