package browser

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// The widths of a screen, in CSS pixels.
const (
	desktop = 1200
	phone   = 375
)

// Inspect holds the page on the screen to what every page must meet: its links
// stay under APP_SUBDIRECTORY, it does not scroll sideways on a phone, and
// axe-core finds nothing serious in either theme. A page under a subdirectory
// looks the same as at the root, so there only its links are checked.
func (tab *Tab) Inspect(name string) {
	tab.T.Helper()
	tab.report(name, "leaves the site's folder", Eval[[]string](tab, fmt.Sprintf(strayLinks, quote(tab.Base+"/"))))
	if strings.Count(tab.Base, "/") > len("//") {
		return
	}
	tab.audit(name + ", light")
	tab.look(phone, "dark")
	tab.audit(name + ", dark")
	if width := Eval[int](tab, "document.documentElement.scrollWidth"); width > phone {
		tab.T.Errorf("%s is %d px wide on a screen of %d px", name, width, phone)
	}
	tab.photograph(name)
	tab.look(desktop, "light")
}

const strayLinks = `[...document.querySelectorAll("[href], [src], [action], [formaction]")]
	.flatMap((element) => ["href", "src", "action", "formaction"].map((name) => element.getAttribute(name)))
	.filter((address) => address?.startsWith("/") && !new URL(address, location).href.startsWith(%s))`

const seriousFindings = `axe.run({ resultTypes: ["violations"], preload: false }).then(({ violations }) => violations
	.filter(({ impact }) => impact === "serious" || impact === "critical")
	.flatMap(({ id, nodes }) => nodes.map((node) => id + ": " + node.html + " " + node.failureSummary)))`

// HasAxe reports whether axe-core is installed.
func HasAxe() bool { return axeSource != "" }

func (tab *Tab) audit(name string) {
	tab.T.Helper()
	if !HasAxe() {
		return
	}
	if !Eval[bool](tab, `"axe" in window`) {
		Eval[chromedp.Void](tab, axeSource)
	}
	tab.report(name, "fails axe-core", Eval[[]string](tab, seriousFindings))
}

func (tab *Tab) report(name, fault string, findings []string) {
	tab.T.Helper()
	for _, finding := range findings {
		tab.T.Errorf("%s %s: %s", name, fault, finding)
	}
}

// look sets the screen. Without motion, colours change at once.
func (tab *Tab) look(width int64, theme string) {
	tab.T.Helper()
	Call(tab, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{Width: width, Height: 760, DeviceScaleFactor: 1})
	Call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: theme}, {Name: "prefers-reduced-motion", Value: "reduce"},
	}})
}

// photograph saves NAME-THEME-WIDTH.png, four times.
func (tab *Tab) photograph(name string) {
	tab.T.Helper()
	folder := os.Getenv("TWOFOLD_SCREENSHOTS")
	if folder == "" {
		return
	}
	for _, width := range []int64{phone, desktop} {
		for _, theme := range []string{"dark", "light"} {
			tab.look(width, theme)
			file := filepath.Join(folder, fmt.Sprintf("%s-%s-%d.png", name, theme, width))
			if err := errors.Join(os.MkdirAll(folder, 0o750), os.WriteFile(file, Run(tab, chromedp.FullScreenshot(100)), 0o600)); err != nil {
				tab.T.Fatal(err)
			}
		}
	}
}
