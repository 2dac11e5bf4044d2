package web_test

import (
	"bytes"
	"cmp"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

const markup = `<i id="x">'&{{.}}`

// crawl opens every page that links lead to from a path.
func crawl(browser *apiclient.Client, start string, look func(shownPage)) {
	browser.T.Helper()
	seen, queue := map[string]bool{start: true}, []string{start}
	for ; len(queue) > 0; queue = queue[1:] {
		page := openPage(browser, queue[0])
		look(page)
		for node := range page.root.Descendants() {
			link := cmp.Or(attribute(node, "href"), attribute(node, "src"), attribute(node, "action"))
			if !strings.HasPrefix(link, "/") {
				continue
			}
			path := inSite(browser, link)
			if node.Data == "a" && !seen[path] && crawled.MatchString(path) {
				seen[path], queue = true, append(queue, path)
			}
		}
	}
}

var crawled = regexp.MustCompile(`^/(admin|login|register|settings/(account|preferences|passkeys|tokens|sign-ins))`)

func TestEveryPageIsStrictAndKeepsTextAsText(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("APP_SUBDIRECTORY", "team/2fa"), twofoldtest.Env("APP_NAME", markup))
	ada := server.Register("Ada")
	openPage(ada.Client, "/admin/users/create").send("Create user", "Name", markup, "Email", "bo@example.org", "Password", "long enough", "Password again", "long enough").shows(markup)
	openPage(ada.Client, "/settings/tokens").send("Create token", "Name of a new token", markup).shows(markup)
	ada.Set("restrictRule", markup)

	pages := 0
	strict := func(page shownPage) {
		pages++
		page.is(http.StatusOK, page.path).hides("ZgotmplZ")
		if bytes.Contains(page.Body, []byte("<i ")) {
			t.Errorf("%s takes text for markup", page.path)
		}
		policy := page.Header.Get("Content-Security-Policy")
		if page.Header.Get("Cache-Control") != "no-store" || !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the headers %v", page.path, page.Header)
		}
		for node := range page.root.Descendants() {
			inline := slices.ContainsFunc(node.Attr, func(a html.Attribute) bool { return a.Key == "style" || strings.HasPrefix(a.Key, "on") })
			if inline || (node.Type == html.ElementNode && (node.Data == "style" || node.Data == "script" && node.FirstChild != nil)) {
				t.Errorf("%s has inline code in <%s>", page.path, node.Data)
			}
		}
	}
	strict(openPage(ada.Client, "/admin/users?q="+url.QueryEscape(markup+"!")).shows(markup + "!"))
	crawl(ada.Client, "/settings/account", strict)
	crawl(server.Client, "/login", strict)
	if pages < 16 {
		t.Errorf("only %d pages were reached", pages)
	}
}

func TestThePolicyCanBeSwitchedOff(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("CONTENT_SECURITY_POLICY", "false"))
	if policy := openPage(server.Client, "/").is(http.StatusOK, "/register").Header.Get("Content-Security-Policy"); policy != "" {
		t.Errorf("the policy is %q", policy)
	}
}

func TestAFirstLoadIsSmallAndThenCached(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	compressed := ada.With("Accept-Encoding", "gzip")
	load := ada.FirstLoad("/settings/passkeys")
	for path, asset := range load.Assets {
		if asset.Header.Get("Content-Encoding") != "gzip" || !strings.Contains(asset.Header.Get("Cache-Control"), "immutable") {
			t.Errorf("%s has the headers %v", path, asset.Header)
		}
	}
	if t.Logf("the page and %d assets are %d bytes", len(load.Assets), load.Size); load.Size > 100_000 || len(load.Assets) == 0 {
		t.Error("the first load must be under 100 KB, with its styles and scripts")
	}
	if cache := ada.Get("/assets/other/app.js").Want(http.StatusOK).Header.Get("Cache-Control"); cache != "no-store" {
		t.Errorf("an asset under another hash is sent with %q", cache)
	}
	ada.Get("/assets/other/none.js").Want(http.StatusNotFound)

	for from, want := range map[string]string{"same-origin": "gzip", "cross-site": "", "same-site": ""} {
		if got := compressed.With("Sec-Fetch-Site", from).Get("/admin/users?q=ada").Header.Get("Content-Encoding"); got != want {
			t.Errorf("a search sent from a %s page has the encoding %q, want %q", from, got, want)
		}
	}
}

func TestTheFrameShowsEachRoleItsOwnWays(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.NewPerson("Bo")
	bo.Post("/user", bo.Form()).Want(http.StatusCreated)
	ada.Set("latestRelease", "v9.0.0")

	openPage(ada.Client, "/settings").shows("You are an administrator", "Audit", "v9.0.0 is available").follow("Admin").is(http.StatusOK, "/admin/app")
	openPage(bo.Client, "/settings").hides("administrator.", "/audit", "/admin", "v9.0.0")
	ada.Patch("/api/v1/users/2/auditor", apiclient.Fields{"is_auditor": true}).Want(http.StatusOK)
	openPage(bo.Client, "/settings").shows("You are an auditor", "Audit").hides("/admin", "v9.0.0")

	variable := regexp.MustCompile(`\{[^}]*\}`)
	for _, r := range server.Router.Routes() {
		if strings.HasPrefix(r.Path, "/admin") {
			path := variable.ReplaceAllString(r.Path, "1")
			arrive(bo.Client, path, bo.Send(r.Method, path, "", nil)).is(http.StatusForbidden, path).shows("Only an administrator").hides("ada@example.org")
		}
	}
	openPage(ada.Client, "/admin/users/99").is(http.StatusNotFound, "/admin/users/99").shows("There is no such user")
	postForm(ada.With("Sec-Fetch-Site", "cross-site"), "/admin/users/2/delete", nil).is(http.StatusForbidden, "/admin/users/2/delete").shows("another site")
	ada.Get("/api/v1/users/2").Want(http.StatusOK)
}

func TestAnUnknownAddressIsAPageForAPersonAndJSONForAProgram(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	person := ada.With("Sec-Fetch-Dest", "document").With("Accept", "text/html")
	for _, path := range []string{"/old/bookmark", "/admin/nothing"} {
		if page := person.Get(path).Want(404); !strings.Contains(string(page.Body), "Back to the start") {
			t.Errorf("%s shows %s", path, page.Body)
		}
		ada.Get(path).Want(404).Has("message", `"not found"`)
	}
	person.Get("/api/v1/nothing").Want(404).Has("message", `"not found"`)
}
