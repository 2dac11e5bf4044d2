package settingsview

import (
	"regexp"
	"slices"
	"strings"
)

// Restriction is the two filters on email addresses.
type Restriction struct {
	// List is addresses, separated by "|".
	List string
	// Rule is a regular expression, searched for anywhere in the address.
	Rule string
}

// Restriction returns the filters, whether or not they are in force.
func (s *Settings) Restriction() Restriction {
	return Restriction{List: s.Text(RestrictList), Rule: s.Text(RestrictRule)}
}

// Admits reports whether the restriction, if it is on, lets an address in.
func (s *Settings) Admits(email string) bool {
	return !s.On(RestrictRegistration) || s.Restriction().Admits(email)
}

// Addresses returns the list's entries, in lower case.
func (r Restriction) Addresses() []string {
	return strings.FieldsFunc(strings.ToLower(r.List), func(c rune) bool { return c == '|' })
}

// Admits reports whether an address is on the list or matches the rule. With
// neither set, anyone passes. A rule that does not compile matches no one.
func (r Restriction) Admits(email string) bool {
	email = strings.ToLower(email)
	listed := r.Addresses()
	if r.Rule == "" {
		return len(listed) == 0 || slices.Contains(listed, email)
	}
	rule, err := regexp.Compile(r.Rule)
	return slices.Contains(listed, email) || (err == nil && rule.MatchString(email))
}
