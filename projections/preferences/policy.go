package preferences

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/scalar"
)

// Policy is the operator's defaults and locks.
type Policy struct{ rules []rule }

type rule struct {
	fallback json.RawMessage
	locked   bool
	// imposed is a lock together with a default, which beats a saved value.
	imposed bool
}

// NewPolicy checks the operator's variables. Those that name no preference, or
// one that takes no default or lock, are ignored, as 2FAuth ignores them.
func NewPolicy(variables config.PreferenceVariables) (*Policy, error) {
	policy := &Policy{rules: make([]rule, len(catalog))}
	var problems []error
	for i, d := range catalog {
		name := variableName(d.name)
		r := rule{fallback: d.fallback, locked: variables.Locked[name] && !d.noLock}
		if text, set := variables.Defaults[name]; set && !d.noDefault {
			value, ok := d.parse(scalar.JSON(text))
			if !ok {
				problems = append(problems, fmt.Errorf("%s%s: %q is not %s", config.DefaultPrefix, name, text, d.expects))
			}
			r.fallback, r.imposed = value, r.locked
		}
		policy.rules[i] = r
	}
	return policy, errors.Join(problems...)
}

// NoPolicy has the built-in defaults, and no locks.
func NoPolicy() *Policy {
	policy, _ := NewPolicy(config.PreferenceVariables{}) // nothing in it can be wrong
	return policy
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

func variableName(preference string) string {
	return strings.ToUpper(wordStart.ReplaceAllString(preference, "${1}_$2"))
}

// For returns the preferences of a user who has saved these values.
func (p *Policy) For(saved map[string]json.RawMessage) Set { return Set{policy: p, saved: saved} }
