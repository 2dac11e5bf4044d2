package outbound

import (
	"compress/gzip"
	"context"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

// serveTLS also returns a file holding the server's certificate.
func serveTLS(t *testing.T, handler http.HandlerFunc) (*httptest.Server, string) {
	t.Helper()
	server := httptest.NewUnstartedServer(handler)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	file := filepath.Join(t.TempDir(), "ca.pem")
	if err := os.WriteFile(file, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	return server, file
}

func client(t *testing.T, options Options) *Client {
	t.Helper()
	c, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func echo(w http.ResponseWriter, r *http.Request) {
	_, _ = io.WriteString(w, r.UserAgent()+" "+r.RequestURI+r.Referer())
}

func wantBody(t *testing.T, c *Client, url, want string) {
	t.Helper()
	if body, err := c.Get(t.Context(), url, 0); err != nil || string(body) != want {
		t.Errorf("got %q, %v; want %q", body, err, want)
	}
}

func wantCause(t *testing.T, c *Client, url, cause string) {
	t.Helper()
	_, err := c.Get(t.Context(), url, 0)
	if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "hush") {
		t.Errorf("got %v; want %q and no secret", err, cause)
	}
}

func TestRedirectsAreFollowedWithoutReferer(t *testing.T) {
	target := serve(t, echo)
	first := serve(t, http.RedirectHandler(target.URL+"/there", http.StatusFound).ServeHTTP)
	wantBody(t, client(t, Options{UserAgent: "Twofold/1.2"}), first.URL+"/?key=hush", "Twofold/1.2 /there")
}

func TestOnlyTheConfiguredProxyIsUsed(t *testing.T) {
	target := serve(t, http.NotFound)
	proxy := serve(t, echo)
	wantBody(t, client(t, Options{Proxy: proxy.Listener.Addr().String()}), target.URL+"/a", "Twofold "+target.URL+"/a")

	// net/http never proxies loopback for HTTP_PROXY, so ask the transport about a name instead.
	t.Setenv("HTTP_PROXY", proxy.URL)
	transport, err := Options{}.transport()
	if err != nil {
		t.Fatal(err)
	}
	if chosen, err := transport.Proxy(httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://example.org/", nil)); chosen != nil || err != nil {
		t.Errorf("chose proxy %v, %v", chosen, err)
	}
}

func TestErrorsNameTheCauseAndNoSecret(t *testing.T) {
	closed := serve(t, echo)
	defer closed.Close()
	untrusted, _ := serveTLS(t, echo)
	for cause, server := range map[string]*httptest.Server{
		"answered 404 Not Found": serve(t, http.NotFound),
		"too many redirects":     serve(t, http.RedirectHandler("/?hush", http.StatusFound).ServeHTTP),
		"trusted authority":      untrusted,
		"over 64 bytes":          serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, 65)) }),
		"before the answer was":  serve(t, func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9") }),
		"could not be understood": serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", "/%hush")
			w.WriteHeader(http.StatusFound)
		}),
	} {
		wantCause(t, client(t, Options{MaxBytes: 64}), strings.Replace(server.URL, "//", "//hush:hush@", 1)+"/hush?key=hush", cause)
	}
	for _, url := range []string{"ftp://hush", "hush", "http://hush:%zz@", "http:///hush"} {
		wantCause(t, client(t, Options{}), url, ErrBadURL.Error())
	}
	wantCause(t, client(t, Options{}), strings.Replace(closed.URL, "http", "https", 1), "speaks http, not https")
	closed.Close()
	wantCause(t, client(t, Options{}), closed.URL+"?hush", "connection refused")
	wantCause(t, client(t, Options{Proxy: "hush:hush@" + closed.Listener.Addr().String()}), untrusted.URL, "through the proxy: connection refused")
}

func TestTheSizeLimitCountsDecompressedBytes(t *testing.T) {
	server := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		packed := gzip.NewWriter(w)
		_, _ = packed.Write(make([]byte, 1000))
		_ = packed.Close()
	})
	c := client(t, Options{})
	if body, err := c.Get(t.Context(), server.URL, 1000); len(body) != 1000 || err != nil {
		t.Errorf("at the limit: %d bytes, %v", len(body), err)
	}
	if _, err := c.Get(t.Context(), server.URL, 999); !errors.Is(err, ErrTooLarge) {
		t.Errorf("over the limit: %v", err)
	}
}

func TestAHangingServerIsGivenUp(t *testing.T) {
	server := serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	wantCause(t, client(t, Options{Timeout: 10 * time.Millisecond}), server.URL, "no answer in time")

	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := client(t, Options{}).Get(ctx, server.URL, 0); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestTrustCanBeWidened(t *testing.T) {
	server, caFile := serveTLS(t, echo)
	wantBody(t, client(t, Options{CAFile: caFile}), server.URL, "Twofold /")
	wantBody(t, client(t, Options{SkipVerify: true}), server.URL, "Twofold /")

	downgrading, _ := serveTLS(t, http.RedirectHandler(serve(t, echo).URL, http.StatusFound).ServeHTTP)
	wantCause(t, client(t, Options{CAFile: caFile}), downgrading.URL, "from https to http")
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, options := range []Options{
		{Proxy: "ftp://ada:hush@example.org"}, {Proxy: "http://ada:hush%zz@example.org"},
		{CAFile: filepath.Join(t.TempDir(), "absent")}, {CAFile: "client_test.go"},
	} {
		if _, err := New(options); err == nil || strings.Contains(err.Error(), "hush") {
			t.Errorf("%+v: %v", options, err)
		}
	}
}
