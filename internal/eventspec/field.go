package eventspec

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
)

// vetted are the string types without constants that may be public, because the
// server makes up every value. Think twice before adding one.
var vetted = map[reflect.Type]string{
	reflect.TypeFor[events.TokenID]():   "token ID",
	reflect.TypeFor[events.PasskeyID](): "passkey ID",
	reflect.TypeFor[events.Setting]():   "setting name",
	reflect.TypeFor[events.Action]():    "route name",
}

var errFreeForm = errors.New("is free-form, so it belongs in the sealed part: only IDs, flags, numbers, times and enumerations are public")

func (s source) describe(structure reflect.Type, member reflect.StructField) (Field, error) {
	name, options, _ := strings.Cut(member.Tag.Get("json"), ",")
	if name == "" || name == "-" {
		return Field{}, errors.New("is neither sealed nor given a JSON name")
	}
	field := Field{Name: name, Optional: strings.Contains(options, "omit")}
	if comment := s.comments[structure.Name()+"."+member.Name]; comment != "" {
		field.Comment = withJSONNames(comment, structure)
	}
	t := member.Type
	if t.Kind() == reflect.Slice {
		field.List, t = true, t.Elem()
	}
	switch noun, isID := strings.CutSuffix(t.Name(), "ID"); {
	case t == reflect.TypeFor[time.Time]():
		field.Kind, field.JSON, field.Format = "time", "string", "date-time"
	case t.Kind() == reflect.Bool:
		field.Kind, field.JSON = "flag", "boolean"
	case t.Kind() == reflect.Int64 && isID:
		field.Kind, field.JSON = strings.ToLower(noun)+" ID", "integer"
	case slices.Contains([]reflect.Kind{reflect.Int, reflect.Int64, reflect.Uint64}, t.Kind()):
		field.Kind, field.JSON = "number", "integer"
	case vetted[t] != "":
		field.Kind, field.JSON = vetted[t], "string"
	case t.Kind() == reflect.String && t.PkgPath() != "" && len(s.constants[t.Name()]) > 0:
		field.Kind, field.JSON, field.Values = "choice", "string", s.constants[t.Name()]
	default:
		return field, errFreeForm
	}
	return field, nil
}

// withJSONNames makes a Go comment speak of fields as a consumer sees them.
func withJSONNames(comment string, structure reflect.Type) string {
	for member := range structure.Fields() {
		if name, _, _ := strings.Cut(member.Tag.Get("json"), ","); name != "" {
			comment = regexp.MustCompile(`\b`+member.Name+`\b`).ReplaceAllString(comment, "`"+name+"`")
		}
	}
	return comment
}
