// Package browser drives the pages in Chromium. All tests share one browser, in
// which each [Tab] has cookies of its own.
//
// It needs chromium on PATH, or in TWOFOLD_TEST_CHROMIUM, and `npm ci` in this
// folder for axe-core. What is missing is left out and named, unless CI=true.
// If TWOFOLD_SCREENSHOTS names a folder, [Tab.Inspect] saves pictures there.
package browser

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/harness"
)

var (
	// chromium is nil if there is none.
	chromium context.Context
	// axeSource is empty if axe-core is not installed.
	axeSource string
)

// Main is the package's TestMain.
func Main(m *testing.M) int {
	source, err := os.ReadFile(filepath.Join(harness.Root(), "e2e", "browser", "node_modules", "axe-core", "axe.min.js"))
	if axeSource = string(source); err != nil && !leaveOut("the accessibility checks", "run `npm ci` in e2e/browser") {
		return 1
	}
	path, err := exec.LookPath(cmp.Or(os.Getenv("TWOFOLD_TEST_CHROMIUM"), "chromium"))
	if err != nil {
		if !leaveOut("every browser test", "install chromium") {
			return 1
		}
		return m.Run()
	}
	stop, err := launch(path)
	defer stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "starting Chromium:", err)
		return 1
	}
	return harness.Main(m)
}

// leaveOut says what cannot run, and reports whether the rest may.
func leaveOut(what, remedy string) bool {
	if os.Getenv("CI") == "true" {
		fmt.Fprintf(os.Stderr, "CI must not leave out %s: %s\n", what, remedy)
		return false
	}
	fmt.Printf("LEFT OUT: %s; %s\n", what, remedy)
	return true
}

func launch(path string) (stop func(), err error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, quit := chromedp.NewContext(allocator)
	chromium = ctx
	// The browser lives as long as this context, so it can have no deadline.
	defer time.AfterFunc(patience, free).Stop()
	// Listing the tabs starts the browser without attaching to its first, which no test uses.
	_, err = chromedp.Targets(ctx)
	return func() { quit(); free() }, err
}

// Require skips a test if there is no Chromium. [Journey] and [Start] call it.
func Require(t testing.TB) {
	t.Helper()
	if chromium == nil {
		t.Skip("left out: chromium is not installed")
	}
}

// Start starts a server for a browser test. Its variables are name=value.
func Start(t testing.TB, variables ...string) *harness.Instance {
	t.Helper()
	Require(t)
	return harness.Start(t, variables...)
}

// Journey runs a test twice: on a server at the root of its host, and on one
// under APP_SUBDIRECTORY. The server is not started yet, so that the test can add
// to its Env before it calls Serve.
func Journey(t *testing.T, journey func(t *testing.T, server *harness.Instance)) {
	t.Helper()
	Require(t)
	t.Run("at the root", func(t *testing.T) { journey(t, harness.New(t)) })
	t.Run("in a subdirectory", func(t *testing.T) { journey(t, harness.New(t, "APP_SUBDIRECTORY=team/2fa")) })
}
