package logos

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/picture"
)

func svg(id string) string { return `<svg id="` + id + `" onload="x"/>` }

func wantLogo(t *testing.T, logo picture.Picture, err error, id string) {
	t.Helper()
	if err != nil || !strings.HasSuffix(string(logo.Data), ` id="`+id+`"/>`) {
		t.Errorf("got %s, %v; want the cleaned %s", logo.Data, err, id)
	}
}

// cdn serves files and remembers what it was asked for.
type cdn struct {
	*httptest.Server
	mu    sync.Mutex
	asked []string
	down  bool
	now   time.Time
}

func startCDN(t *testing.T, files map[string]string) *cdn {
	t.Helper()
	c := &cdn{now: time.Now()}
	c.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.asked = append(c.asked, r.URL.Path)
		switch file, ok := files[r.URL.Path]; {
		case c.down:
			w.WriteHeader(http.StatusBadGateway)
		case ok:
			_, _ = io.WriteString(w, file)
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(c.Close)
	return c
}

func (c *cdn) setDown(down bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.down = down
}

func (c *cdn) wantAsked(t *testing.T, paths ...string) {
	t.Helper()
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.Equal(c.asked, paths) {
		t.Errorf("asked for %v, want %v", c.asked, paths)
	}
	c.asked = nil
}

func (c *cdn) finder(t *testing.T, cacheBytes int) *Finder {
	t.Helper()
	client, err := outbound.New(outbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(Options{
		SelfhURL: c.URL + "/s/", DashboardIconsURL: c.URL + "/d", TFAIndexURL: c.URL + "/tfa.json", TFAImagesURL: c.URL + "/t",
		CacheBytes: cacheBytes, Now: func() time.Time { return c.now },
	}, client)
}

func find(t *testing.T, finder *Finder, query Query, id string) {
	t.Helper()
	logo, err := finder.Find(t.Context(), query)
	wantLogo(t, logo, err, id)
	clear(logo.Data) // The copy is the caller's to spoil.
}

func fail(t *testing.T, finder *Finder, query Query, want error) {
	t.Helper()
	if _, err := finder.Find(t.Context(), query); !errors.Is(err, want) {
		t.Errorf("%+v: got %v, want %v", query, err, want)
	}
}

func TestVariantsFallBackUnlessStrict(t *testing.T) {
	c := startCDN(t, map[string]string{
		"/s/svg/acme-mail-dark.svg": "not a picture", "/s/svg/acme-mail.svg": svg("regular"), "/d/svg/acme-light.svg": svg("light"),
	})
	finder := c.finder(t, 0)
	find(t, finder, Query{Service: " Acme / Mail!", Variant: Dark}, "regular")
	c.wantAsked(t, "/s/svg/acme-mail-dark.svg", "/s/png/acme-mail-dark.png", "/s/svg/acme-mail.svg")
	fail(t, finder, Query{Service: "Acme Mail", Variant: Dark, Strict: true}, ErrNotFound)
	find(t, finder, Query{Service: "acme mail"}, "regular")
	find(t, finder, Query{Service: "acme mail"}, "regular")
	fail(t, finder, Query{Service: "日本"}, ErrNotFound)
	fail(t, finder, Query{Service: "Acme", Variant: "../x"}, ErrBadQuery)
	fail(t, finder, Query{Service: "Acme", Collection: "other"}, ErrBadQuery)
	c.wantAsked(t)
	find(t, finder, Query{Service: "Acme", Collection: DashboardIcons, Variant: Light, Strict: true}, "light")
}

func TestTheCacheIsBoundedAndExpires(t *testing.T) {
	c := startCDN(t, map[string]string{"/s/svg/a.svg": svg("a"), "/s/svg/b.svg": svg("b"), "/s/svg/c.svg": svg("c")})
	finder := c.finder(t, 900) // Room for two.
	for _, service := range []string{"a", "b", "a", "c", "a", "b"} {
		find(t, finder, Query{Service: service}, service)
	}
	c.wantAsked(t, "/s/svg/a.svg", "/s/svg/b.svg", "/s/svg/c.svg", "/s/svg/b.svg")
	c.now = c.now.Add(24 * time.Hour)
	find(t, finder, Query{Service: "b"}, "b")
	c.wantAsked(t, "/s/svg/b.svg")
}

func TestAnOutageNamesNoServiceAndIsNotRemembered(t *testing.T) {
	c := startCDN(t, map[string]string{"/s/svg/acme.svg": svg("acme")})
	finder := c.finder(t, 0)
	c.setDown(true)
	for _, collection := range []Collection{Selfh, TFA} {
		_, err := finder.Find(t.Context(), Query{Service: "acme", Collection: collection})
		if outbound.Status(err) != http.StatusBadGateway || strings.Contains(err.Error(), "acme") {
			t.Errorf("%s: got %v", collection, err)
		}
	}
	c.setDown(false)
	find(t, finder, Query{Service: "acme"}, "acme")
}

func TestTheIndexIsKeptForADay(t *testing.T) {
	c := startCDN(t, map[string]string{
		"/tfa.json":            `[7, [], ["Bad", {"domain": "../x"}], ["Acme+", {"domain": "example.org", "tfa": ["totp"]}]]`,
		"/t/e/example.org.svg": svg("acme"),
	})
	finder := c.finder(t, 0)
	find(t, finder, Query{Service: "ACME+", Collection: TFA, Variant: Dark}, "acme")
	c.now = c.now.Add(23 * time.Hour)
	fail(t, finder, Query{Service: "Bad", Collection: TFA}, ErrNotFound)
	c.wantAsked(t, "/tfa.json", "/t/e/example.org.svg")

	c.now = c.now.Add(time.Hour)
	c.setDown(true)
	fail(t, finder, Query{Service: "Bad", Collection: TFA}, ErrNotFound) // The old index still answers.
	c.setDown(false)
	find(t, finder, Query{Service: "acmeplus", Collection: TFA}, "acme")
	c.wantAsked(t, "/tfa.json", "/t/e/example.org.svg")
}

func TestAHangingCollectionYieldsToTheDeadline(t *testing.T) {
	c := startCDN(t, nil)
	c.mu.Lock() // Every request now hangs.
	defer c.mu.Unlock()
	for _, collection := range []Collection{Selfh, TFA} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		_, err := c.finder(t, 0).Find(ctx, Query{Service: "acme", Collection: collection})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", collection, err)
		}
	}
}

func TestFetchLink(t *testing.T) {
	c := startCDN(t, map[string]string{"/a.SVG": svg("a"), "/a.png": svg("a"), "/a": svg("a"), "/b.png": "text"})
	strict, strictErr := outbound.NewGuarded(outbound.Options{})
	lenient, lenientErr := outbound.NewGuarded(outbound.Options{AllowPrivate: true})
	if err := errors.Join(strictErr, lenientErr); err != nil {
		t.Fatal(err)
	}
	if _, err := FetchLink(t.Context(), strict, c.URL+"/a.SVG"); !errors.Is(err, outbound.ErrPrivateAddress) || strings.Contains(err.Error(), "127") {
		t.Errorf("a private link: %v", err)
	}
	c.wantAsked(t)
	logo, err := FetchLink(t.Context(), lenient, c.URL+"/a.SVG?size=2")
	wantLogo(t, logo, err, "a")
	for path, want := range map[string]error{"/a.png": ErrBadLink, "/a": ErrBadLink, "/b.png": picture.ErrUnsupported, "/%": outbound.ErrBadURL} {
		if _, err := FetchLink(t.Context(), lenient, c.URL+path); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
}
