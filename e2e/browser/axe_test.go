package browser

import (
	"strings"
	"testing"
)

// The journeys run without axe-core, so this is what says that it was left out.
func TestAccessibilityIsChecked(t *testing.T) {
	if axeSource == "" {
		t.Skip("left out: the accessibility checks; run `npm ci` in e2e/browser")
	}
	if !strings.Contains(axeSource, "color-contrast") {
		t.Error("the script that checks accessibility is not axe-core")
	}
}
