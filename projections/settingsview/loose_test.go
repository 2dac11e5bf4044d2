package settingsview_test

import (
	"testing"

	"github.com/twofold/twofold/projections/settingsview"
)

func TestLooseEnds(t *testing.T) {
	for rule, want := range map[string][2]bool{
		``:                                  {false, false},
		`^[a-z]+@example\.org$`:             {false, false},
		`(?i)^.+@example\.(org|net)$`:       {false, false},
		`@example\.org$`:                    {false, false},
		`(^a@example\.org$|@example\.net$)`: {false, false},
		`^[A-Za-z0-9._%+-]+@example\.org`:   {false, true},
		`^a@example\.org\$`:                 {false, true},
		`example\.org$`:                     {true, false},
		`^a@example\.org|b@example\.net$`:   {true, true},
	} {
		if start, end := (settingsview.Restriction{Rule: rule}).LooseEnds(); [2]bool{start, end} != want {
			t.Errorf("%s: loose at the start %t and the end %t, want %v", rule, start, end, want)
		}
	}
}
