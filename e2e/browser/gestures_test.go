package browser_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
)

// pointAt returns a point of an element, a fraction of the way down it.
func pointAt(tab *browser.Tab, selector string, down float64) (x, y float64) {
	tab.T.Helper()
	point := browser.Eval[[2]float64](tab, fmt.Sprintf(
		"{ const box = document.querySelector(%q).getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height * %v] }", selector, down))
	return point[0], point[1]
}

// dropFile lets go of a sample over an element, as if from the desktop.
func dropFile(tab *browser.Tab, selector, sample string) {
	tab.T.Helper()
	x, y := pointAt(tab, selector, 0.5)
	data := &input.DragData{Items: []*input.DragDataItem{}, DragOperationsMask: 1, Files: []string{filepath.Join(harness.Root(), "platform", "importer", "testdata", sample)}}
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		browser.Call(tab, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: x, Y: y, Data: data})
	}
}

// dragBelow takes one element with the mouse, and lets go at the foot of another.
func dragBelow(tab *browser.Tab, taken, above string) {
	tab.T.Helper()
	mouse := func(step input.DispatchMouseEventType, x, y float64) {
		browser.Call(tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: step, X: x, Y: y, Button: "left", ClickCount: 1})
	}
	x, from := pointAt(tab, taken, 0.5)
	_, to := pointAt(tab, above, 0.9)
	mouse("mousePressed", x, from)
	mouse("mouseMoved", x, from+10)
	tab.Await(`document.querySelector(".dragged")`)
	mouse("mouseMoved", x, to-1)
	mouse("mouseMoved", x, to)
	tab.Await(fmt.Sprintf("document.querySelector(%q)", above+" + "+taken))
	mouse("mouseReleased", x, to)
}

func TestDraggingDroppingAndLosingTheConnection(t *testing.T) {
	server := browser.Start(t)
	ada := server.Register("Ada")
	for _, label := range []string{"Bank:ops", "Mail:ops", "Shop:ops"} {
		keepLink(ada, accountLink("totp", label))
	}
	tab := browser.OpenAs(t, server, ada)

	tab.Go("/accounts/manage")
	dragBelow(tab, "#account-1", "#account-3")
	tab.Sees("The order is saved")
	ada.Get("/api/v1/twofaccounts").Has("#.service", `["Mail","Shop","Bank"]`)

	tab.Go("/account/create")
	dropFile(tab, "#drop", "aegis-encrypted.json")
	tab.Sees("That is not a picture")
	dropFile(tab, "h1", "google.png")
	tab.Sees("Read as Google")

	tab.Go("/accounts")
	const notice = `document.getElementById("offline").checkVisibility()`
	tab.Allow("net::ERR_")
	block := func(blocked bool) {
		browser.Call(tab, network.SetBlockedURLs, network.SetBlockedURLsParams{URLPatterns: []*network.BlockPattern{{URLPattern: "*://*:*/account/1/code", Block: blocked}}})
	}
	tab.Await("!" + notice)
	block(true)
	tab.Click("css:#account-1 .face")
	tab.Await(notice)
	block(false)
	tab.Click("css:#account-1 .face")
	tab.Await(showsACode + " && !" + notice)
}
