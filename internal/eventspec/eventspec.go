// Package eventspec describes the public part of every event, from the types
// and comments in events/, and writes that up as AsyncAPI and Markdown.
package eventspec

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/twofold/twofold/events"
)

// Event is the public contract of one type.
type Event struct {
	Type    events.Type
	Summary string
	Fields  []Field
}

// Name is the type without its "twofold.".
func (e Event) Name() string { return strings.TrimPrefix(string(e.Type), "twofold.") }

// Field is a member of an event's data.
type Field struct {
	Name string
	// Kind is what it holds, in words, such as "user ID". For a list it is what
	// each item holds.
	Kind string
	// JSON is the JSON Schema type of Kind, and Format its format if it has one.
	JSON, Format   string
	List, Optional bool
	// Values are those of an enumeration.
	Values  []string
	Comment string
}

// Holds says what a field holds, list or not.
func (f Field) Holds() string {
	if f.List {
		return "list of " + f.Kind + "s"
	}
	return f.Kind
}

// Describe returns the contract of the catalog, whose source is in a folder. It
// fails on any public field that could hold what someone typed.
func Describe(catalog []events.Definition, folder string) ([]Event, error) {
	declared, err := readSource(folder)
	if err != nil {
		return nil, err
	}
	var described []Event
	for _, definition := range catalog {
		event := Event{Type: definition.Zero.Type(), Summary: definition.Summary}
		structure := reflect.TypeOf(definition.Zero)
		for member := range structure.Fields() {
			if isSealed(member) {
				continue
			}
			field, problem := declared.describe(structure, member)
			if problem != nil {
				err = errors.Join(err, fmt.Errorf("%s.%s %w", structure.Name(), member.Name, problem))
			}
			event.Fields = append(event.Fields, field)
		}
		described = append(described, event)
	}
	return described, err
}

func isSealed(member reflect.StructField) bool {
	return member.Anonymous && member.Type.PkgPath() == reflect.TypeFor[events.Type]().PkgPath() && strings.HasPrefix(member.Type.Name(), "Sealed[")
}
