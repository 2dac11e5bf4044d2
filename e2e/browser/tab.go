package browser

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

const patience = time.Minute

// Tab is one person's browser. Whatever goes wrong in it fails the test, as does
// any error on its console, a violation of the CSP included.
type Tab struct {
	T testing.TB
	// Context is for calls to chromedp that Tab does not offer.
	Context context.Context
	// Base is the site's address, with any APP_SUBDIRECTORY.
	Base string

	mu      sync.Mutex
	errors  []chromedp.ConsoleMessage
	allowed []string
}

// Open returns a tab without cookies, on no page yet.
func Open(t testing.TB, server *harness.Instance) *Tab {
	t.Helper()
	Require(t)
	link, err := url.Parse(server.Link)
	if err != nil {
		t.Fatal(err)
	}
	return open(chromium, t, link.Scheme+"://"+link.Host+strings.TrimSuffix(link.Path, "/"), chromedp.WithNewBrowserContext())
}

// Beside returns another tab with the same cookies.
func (tab *Tab) Beside() *Tab {
	tab.T.Helper()
	return open(tab.Context, tab.T, tab.Base, chromedp.WithNewWindow(true))
}

func open(parent context.Context, t testing.TB, base string, option chromedp.ContextOption) *Tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(parent, option)
	tab := &Tab{T: t, Context: ctx, Base: base}
	// The first use makes the tab, which lives as long as the context that it is given.
	overdue := time.AfterFunc(patience, closeTab)
	messages := chromedp.Console(ctx)
	if !overdue.Stop() {
		t.Fatal("Chromium did not open a tab")
	}
	var listening sync.WaitGroup
	listening.Go(func() { tab.listen(messages) })
	t.Cleanup(func() {
		closeTab()
		listening.Wait()
		tab.reportConsole()
	})
	Call(tab, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	tab.look(desktop, "light")
	return tab
}

// OpenAs returns a tab in which a registered person has signed in. It shows
// their settings, which reveal no code.
func OpenAs(t testing.TB, server *harness.Instance, person *apiclient.Person) *Tab {
	t.Helper()
	tab := Open(t, server)
	tab.Go("/settings/account")
	tab.SignIn(person.Email, person.Password)
	return tab
}

// SignIn sends the sign-in form, which must be on the screen.
func (tab *Tab) SignIn(email, password string) {
	tab.T.Helper()
	tab.Fill("Email", email)
	tab.Fill("Password", password)
	tab.Follow("Sign in")
}

func (tab *Tab) listen(messages iter.Seq2[chromedp.ConsoleMessage, error]) {
	for message, err := range messages {
		if err != nil {
			return
		}
		if message.Type == "error" || message.IsException() || message.Source == "security" {
			tab.mu.Lock()
			tab.errors = append(tab.errors, message)
			tab.mu.Unlock()
		}
	}
}

// Allow lets console errors pass whose text or address holds this text, such as
// those of a request that the test means to fail.
func (tab *Tab) Allow(text string) { tab.allowed = append(tab.allowed, text) }

func (tab *Tab) reportConsole() {
	for _, message := range tab.errors {
		line := message.Text + " at " + message.URL
		if !slices.ContainsFunc(tab.allowed, func(text string) bool { return strings.Contains(line, text) }) {
			tab.T.Errorf("the console shows: %s", line)
		}
	}
}

// Go opens a path of the site, or a full address, and expects a page.
func (tab *Tab) Go(address string) {
	tab.T.Helper()
	tab.GoExpecting(http.StatusOK, address)
}

// GoExpecting is Go for a page with another status.
func (tab *Tab) GoExpecting(status int, address string) {
	tab.T.Helper()
	if strings.HasPrefix(address, "/") {
		address = tab.Base + address
	}
	tab.Load(status, chromedp.Navigate(address))
}

// Load runs an action that leads to a page, and expects that page's status.
func (tab *Tab) Load(status int, action chromedp.Action[chromedp.Void]) {
	tab.T.Helper()
	response := Run(tab, func(ctx context.Context, _ *chromedp.Target) (*network.Response, error) {
		return chromedp.RunResponse(ctx, action)
	})
	if int(response.Status) != status {
		tab.T.Fatalf("%s has the status %d, want %d:\n%s", response.URL, response.Status, status, tab.Text("body"))
	}
	if status >= http.StatusBadRequest {
		tab.Allow(fmt.Sprintf("status of %d (%s) at %s", status, response.StatusText, response.URL))
	}
}

// Run runs a chromedp action in a tab.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.T.Helper()
	ctx, cancel := context.WithTimeout(tab.Context, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.T.Fatal(err)
	}
	return result
}

// Call sends a command of the DevTools protocol to a tab.
func Call[P, R any](tab *Tab, command cdp.Command[P, R], params P) R {
	tab.T.Helper()
	return Run(tab, func(ctx context.Context, target *chromedp.Target) (R, error) {
		return cdp.Call(ctx, target, command, params)
	})
}

// Eval returns the value of a JavaScript expression, or of the promise that it is.
func Eval[T any](tab *Tab, expression string) T {
	tab.T.Helper()
	return Run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}
