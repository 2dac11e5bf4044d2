package web

import (
	"encoding/json"
	"strings"

	"github.com/twofold/twofold/platform/scalar"
)

// A form of settings sends what each field first showed beside what it holds now.
// Only the differences are saved, so a page that was left open undoes nothing that
// someone has changed since.
const wasPrefix = "was."

// track fills in a field from a stored value.
func (f form) track(name string, stored json.RawMessage) {
	text, isText := scalar.Verbatim(stored)
	switch literal := string(stored); {
	case isText:
	case literal == "true" || literal == "false" || literal == "null":
		text = checkedIf(literal == "true")
	default:
		text = literal
	}
	f.values.Set(name, text)
	f.values.Set(wasPrefix+name, text)
}

// changed reports whether the user has changed a tracked field.
func (f form) changed(name string) bool {
	return f.values.Has(wasPrefix+name) && f.Text(name) != f.Text(wasPrefix+name)
}

// Unsaved reports whether any tracked field has been changed.
func (f form) Unsaved() bool {
	for name := range f.values {
		if name, tracked := strings.CutPrefix(name, wasPrefix); tracked && f.changed(name) {
			return true
		}
	}
	return false
}

func savedNotice(changes int) string {
	if changes == 0 {
		return "Nothing was changed."
	}
	return "Your changes are saved."
}
