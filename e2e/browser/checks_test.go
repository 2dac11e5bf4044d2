package browser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/browser"
)

// complaints collects what would fail a test.
type complaints struct {
	testing.TB
	all *strings.Builder
}

func (c complaints) Errorf(format string, args ...any) { fmt.Fprintf(c.all, format+"\n", args...) }

func TestTheChecksNoticeAFaultyPage(t *testing.T) {
	t.Setenv("TWOFOLD_SCREENSHOTS", "")
	server := browser.Start(t)
	var all strings.Builder
	t.Cleanup(func() { // after the tab's own, which reads the console
		wanted := []string{"px wide on a screen of 375", "Content Security Policy", "out of the blue"}
		if browser.HasAxe() {
			wanted = append(wanted, "faulty, dark fails axe-core: color-contrast")
		}
		for _, complaint := range wanted {
			if !strings.Contains(all.String(), complaint) {
				t.Errorf("nothing was said of %q in:\n%s", complaint, all.String())
			}
		}
	})
	tab := browser.Open(complaints{t, &all}, server)
	tab.Go("/register")
	browser.Eval[chromedp.Void](tab, `
		document.querySelector("h1").style.color = "black";
		document.querySelector("form").style.width = "500px";
		document.body.append(Object.assign(document.createElement("script"), { textContent: "0" }));
		console.error("out of the blue");`)
	tab.Inspect("faulty")
}
