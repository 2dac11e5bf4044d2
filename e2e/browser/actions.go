package browser

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

//go:embed find.js
var findSource string

const (
	fields    = "input, textarea, select"
	clickable = "a, button, summary, input, [role=button]"
)

// find is JavaScript for the control with a label or words, or for "css:SELECTOR".
func find(name, among string) string {
	return fmt.Sprintf("(%s)(%s, %s)", findSource, quote(name), quote(among))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // strings always encode
	return string(quoted)
}

// Fill types into the field with a label, in place of what it held.
func (tab *Tab) Fill(label, text string) {
	tab.T.Helper()
	Eval[chromedp.Void](tab, "{ const field = "+find(label, fields)+"; field.focus(); field.select(); }")
	if text == "" {
		tab.Press("\b")
		return
	}
	Call(tab, input.InsertText, input.InsertTextParams{Text: text})
}

// Choose picks an option, by its words, in the select with a label.
func (tab *Tab) Choose(label, option string) {
	tab.T.Helper()
	Eval[chromedp.Void](tab, fmt.Sprintf(`{
		const select = %s;
		select.value = [...select.options].find((option) => option.text === %s).value;
		select.dispatchEvent(new Event("change", { bubbles: true }));
	}`, find(label, "select"), quote(option)))
}

// Press sends keys to whatever has the focus. chromedp/kb names the special ones.
func (tab *Tab) Press(keys string) {
	tab.T.Helper()
	Run(tab, chromedp.KeyEvent(keys))
}

// Click clicks a button, link or switch that leaves the page in place.
func (tab *Tab) Click(name string) {
	tab.T.Helper()
	Run(tab, tab.click(name))
}

// Follow clicks a button or link, and waits for the page that it leads to.
func (tab *Tab) Follow(name string) {
	tab.T.Helper()
	tab.FollowExpecting(http.StatusOK, name)
}

// FollowExpecting is Follow for a page with another status, such as a refused form.
func (tab *Tab) FollowExpecting(status int, name string) {
	tab.T.Helper()
	tab.Load(status, tab.click(name))
}

func (tab *Tab) click(name string) chromedp.Action[chromedp.Void] {
	tab.T.Helper()
	middle := Eval[[2]float64](tab, "{ const box = "+find(name, clickable)+".getClientRects()[0]; [box.x + box.width / 2, box.y + box.height / 2] }")
	return chromedp.MouseClickXY(middle[0], middle[1])
}

// Value returns what the field with a label holds.
func (tab *Tab) Value(label string) string {
	tab.T.Helper()
	return Eval[string](tab, find(label, fields)+".value")
}

// Text returns the visible words of the first element that a selector matches.
func (tab *Tab) Text(selector string) string {
	tab.T.Helper()
	return Eval[string](tab, "document.querySelector("+quote(selector)+").innerText")
}

// Await waits until a JavaScript expression is true, on this page or a later one.
func (tab *Tab) Await(expression string) {
	tab.T.Helper()
	ctx, cancel := context.WithTimeout(tab.Context, patience)
	defer cancel()
	for again := time.Tick(25 * time.Millisecond); ; {
		// While one page gives way to another there is nothing to ask.
		if holds, err := chromedp.Run(ctx, chromedp.Evaluate[bool](`document.readyState === "complete" && Boolean(`+expression+")")); err == nil && holds {
			return
		}
		select {
		case <-again:
		case <-ctx.Done():
			tab.T.Fatalf("waited in vain for %s on:\n%s", expression, tab.Text("body"))
		}
	}
}

// Sees waits until the page shows each text.
func (tab *Tab) Sees(texts ...string) {
	tab.T.Helper()
	for _, text := range texts {
		tab.Await("document.body.innerText.includes(" + quote(text) + ")")
	}
}

// Lacks expects the page not to show a text.
func (tab *Tab) Lacks(text string) {
	tab.T.Helper()
	if shown := tab.Text("body"); strings.Contains(shown, text) {
		tab.T.Errorf("the page shows %q:\n%s", text, shown)
	}
}

// At waits until the tab is at a path of the site, whatever its query.
func (tab *Tab) At(path string) {
	tab.T.Helper()
	tab.Await("location.origin + location.pathname === " + quote(tab.Base+path))
}
