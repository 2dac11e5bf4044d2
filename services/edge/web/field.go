package web

import "strings"

// field is one control of a form, for the templates "field", "select",
// "textarea" and "switch". Template functions such as help and required refine it.
type field struct {
	ID, Name, Label string
	Value, Problem  string
	// Kind is the type of an input.
	Kind                    string
	Help, Placeholder       string
	Autocomplete, InputMode string
	Choices                 []choice

	Required, Autofocus, Disabled bool
	// Verbatim text is shown in a fixed width, and never corrected.
	Verbatim bool
	// Tracked fields also send Was, the value that the page first showed.
	Tracked bool
	Was     string
}

// choice is one option of a select.
type choice struct{ Value, Label string }

// Field returns a control that keeps what was typed into it.
func (f form) Field(name, label string) field {
	return field{
		ID: strings.TrimPrefix(f.id+"-"+name, "-"), Name: name, Label: label,
		Kind: "text", Value: f.values.Get(name), Problem: f.problems.Of(name),
		Tracked: f.values.Has(wasPrefix + name), Was: f.values.Get(wasPrefix + name),
	}
}

// Secret returns a password field, which is never filled in.
func (f form) Secret(name, label string) field {
	secret := f.Field(name, label)
	secret.Kind, secret.Value = "password", ""
	return secret
}

// DescribedBy lists the IDs of the field's problem and help.
func (f field) DescribedBy() string {
	var ids []string
	if f.Problem != "" {
		ids = append(ids, f.ID+"-problem")
	}
	if f.Help != "" {
		ids = append(ids, f.ID+"-help")
	}
	return strings.Join(ids, " ")
}
