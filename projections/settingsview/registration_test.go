package settingsview_test

import (
	"testing"

	"github.com/twofold/twofold/projections/settingsview"
)

func TestRestriction(t *testing.T) {
	const list, rule = "Ada@Example.net||bo@example.net", `^[a-z]+@example\.org$`
	for _, test := range []struct {
		list, rule, email string
		admitted          bool
	}{
		{"", "", "cy@example.com", true},
		{"|", "", "cy@example.com", true},
		{list, "", "ADA@example.net", true},
		{list, "", "da@example.net", false},
		{"", rule, "CY@example.org", true},
		{"", rule, "cy@example.org.example.com", false},
		{"", `@example\.org`, "cy@example.org.example.com", true},
		{"", `(?i)@EXAMPLE\.ORG`, "cy@example.org", true},
		{list, rule, "bo@example.net", true},
		{list, rule, "cy@example.org", true},
		{list, rule, "cy@example.net", false},
		{"", `(?<!x)@example`, "cy@example.org", false},
	} {
		if got := (settingsview.Restriction{List: test.list, Rule: test.rule}).Admits(test.email); got != test.admitted {
			t.Errorf("the list %q and the rule %q admit %s: %v", test.list, test.rule, test.email, got)
		}
	}
}
