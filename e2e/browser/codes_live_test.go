package browser_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/internal/apiclient"
)

// jumpClock moves the page's wall clock alone, as a device's sleep does.
func jumpClock(tab *browser.Tab, by time.Duration) {
	tab.T.Helper()
	browser.Eval[chromedp.Void](tab, fmt.Sprintf("{ const now = Date.now; Date.now = () => now() + %d; }", by.Milliseconds()))
}

func TestAnExpiredCodeLeavesTheScreen(t *testing.T) {
	server := browser.Start(t)
	ada := server.Register("Ada")
	ada.Prefer("kickUserAfter", 0)
	ada.Prefer("autoCloseTimeout", 5)
	keepLink(ada, accountLink("totp", "Mail:ops"))
	keepLink(ada, accountLink("totp", "Quick:ops")+"&period=1")
	tab := browser.OpenAs(t, server, ada)
	tab.Go("/accounts")
	jumpClock(tab, -1000*time.Hour)

	tab.Click("css:#account-2 .face")
	tab.Await(showsACode)
	tab.Await(showsACode + ` && (window.seen ??= new Set()).add(document.querySelector(".digits").textContent).size > 2`)
	jumpClock(tab, 6*time.Minute)
	tab.Await(`!document.querySelector(".digits")`)

	tab.Click("css:#account-1 .face")
	tab.Await(showsACode)
	tab.Allow("net::ERR_")
	server.Kill()
	jumpClock(tab, time.Minute)
	tab.Sees("The server cannot be reached")
	if shown := tab.Text(".digits") + tab.Text(".next-digits"); shown != "––– –––…" {
		t.Errorf("a minute later the page shows %q", shown)
	}
}

func TestPreferencesForCodes(t *testing.T) {
	server := browser.Start(t)
	ada := server.Register("Ada")
	keepLink(ada, accountLink("hotp", "Bank:treasury"))
	ada.Set("enableSharing", true)
	ada.Post(keepLink(ada, accountLink("totp", "Mail:ops"))+"/shares", apiclient.Fields{"user_id": server.Register("Bo").ID}).Want(http.StatusCreated)
	ada.Post("/api/v1/groups", apiclient.Fields{"name": "Work"}).Want(http.StatusCreated)
	ada.Post("/api/v1/groups/1/assign", apiclient.Fields{"ids": []int{1}}).Want(http.StatusOK)
	tab := browser.OpenAs(t, server, ada)
	allowClipboard(tab)
	prefer := func(chosen apiclient.Fields) {
		for name, value := range chosen {
			ada.Prefer(name, value)
		}
		tab.Go("/accounts")
	}

	prefer(apiclient.Fields{"getOtpOnRequest": false, "displayMode": "grid"})
	tab.Await(showsACode)
	tab.Sees("Next")
	tab.Inspect("codes-grid")
	ada.Get("/api/v1/twofaccounts/1").Has("counter", "0")
	prefer(apiclient.Fields{"showNextOtp": false})
	tab.Await(showsACode)
	tab.Lacks("Next")

	prefer(apiclient.Fields{"getOtpOnRequest": true, "showOtpAsDot": true, "revealDottedOTP": true, "copyOtpOnDisplay": true})
	tab.Click("css:#account-1 .face")
	tab.Sees("Copied the code for Bank")
	tab.Lacks("755 224")
	wantClipboard(tab, "755224")
	tab.Click("Show the digits")
	tab.Sees("755 224")
	tab.Click("css:#account-2 .face")
	tab.Sees("Copied the code for Mail")
	tab.Inspect("codes-dotted")

	prefer(apiclient.Fields{"closeOtpOnCopy": true, "clearSearchOnCopy": true, "viewDefaultGroupOnCopy": true, "defaultGroup": 1})
	tab.Press("bank\r")
	tab.Await(`document.querySelector("[aria-pressed=true]").value === "1" && !document.querySelector(".digits") && !search.value`)
	wantClipboard(tab, "287082")

	prefer(apiclient.Fields{"kickUserAfter": -1})
	tab.Click("css:#account-1 .face")
	tab.At("/login")
	wantClipboard(tab, "359152")
}
