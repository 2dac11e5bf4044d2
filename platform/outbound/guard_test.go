package outbound

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
)

func TestCheckAddress(t *testing.T) {
	for _, refused := range strings.Fields(`
		0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.9.9.9 169.254.1.1 172.16.0.1 172.31.255.255 192.0.0.8 192.168.1.1
		198.18.0.1 203.0.113.1 224.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd12::1 fec0::1 ff02::1
		::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 64:ff9b:1::1 2002:a00:1:: 2001::1 2001:db8::1 3fff::1`) {
		if err := checkAddress(netip.MustParseAddr(refused)); !errors.Is(err, ErrPrivateAddress) {
			t.Errorf("%s: got %v", refused, err)
		}
	}
	for _, public := range strings.Fields("11.0.0.1 100.128.0.1 172.15.255.255 172.32.0.1 ::ffff:11.0.0.1 2a00::1") {
		if err := checkAddress(netip.MustParseAddr(public)); err != nil {
			t.Errorf("%s: got %v", public, err)
		}
	}
	if checkAddress(netip.Addr{}) == nil {
		t.Error("the zero address passed")
	}
}

func guarded(t *testing.T, options Options) *Guarded {
	t.Helper()
	g, err := NewGuarded(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(g.Close)
	return g
}

func TestCheckURL(t *testing.T) {
	for url, want := range map[string]error{
		"https://example.org:8443/hook": nil,
		"http://10.0.0.1/":              ErrPrivateAddress,
		"http://[::1]:80/":              ErrPrivateAddress,
		"http://app.LOCALHOST./":        ErrPrivateAddress,
		"example.org/hook":              ErrBadURL,
		"file:///hook":                  ErrBadURL,
	} {
		if got := guarded(t, Options{}).CheckURL(url); !errors.Is(got, want) {
			t.Errorf("%s: got %v, want %v", url, got, want)
		}
	}
	if err := guarded(t, Options{AllowPrivate: true}).CheckURL("http://10.0.0.1/"); err != nil {
		t.Errorf("with private addresses allowed: %v", err)
	}
}

func TestLoopbackIsRefusedWithAndWithoutAProxy(t *testing.T) {
	server := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a request got through") })
	for _, options := range []Options{{}, {Proxy: server.URL}, {Proxy: "socks5://" + server.Listener.Addr().String()}} {
		for _, url := range []string{server.URL, strings.Replace(server.URL, "127.0.0.1", "localhost", 1)} {
			if _, err := guarded(t, options).Get(t.Context(), url, 0); !errors.Is(err, ErrPrivateAddress) {
				t.Errorf("%+v, %s: got %v", options, url, err)
			}
		}
	}
}

func TestAGuardedClientFollowsNoRedirect(t *testing.T) {
	server := serve(t, http.RedirectHandler(serve(t, echo).URL, http.StatusFound).ServeHTTP)
	if _, err := guarded(t, Options{AllowPrivate: true}).Get(t.Context(), server.URL, 0); Status(err) != http.StatusFound {
		t.Errorf("got %v", err)
	}
}

// loopbackIsPublic lets 127.0.0.1 play the public address that every name resolves to.
var loopbackIsPublic = guard{
	check: func(netip.Addr) error { return nil },
	resolve: func(context.Context, string, string) ([]netip.Addr, error) {
		return []netip.Addr{netip.MustParseAddr("127.0.0.1")}, nil
	},
}

// tunnelTo is a proxy that wants Ada's password and tunnels to one address only.
func tunnelTo(target *httptest.Server) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		address := target.Listener.Addr().String()
		if r.Method != http.MethodConnect || r.RequestURI != address || r.Header.Get("Proxy-Authorization") != "Basic YWRhOmh1c2g=" {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		far, err := new(net.Dialer).DialContext(r.Context(), "tcp", address)
		if err != nil {
			return
		}
		defer func() { _ = far.Close() }()
		near, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			return
		}
		defer func() { _ = near.Close() }()
		_, _ = io.WriteString(near, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(near, far) }()
		_, _ = io.Copy(far, near)
	}
}

func TestAProxyIsGivenTheCheckedAddressNotTheName(t *testing.T) {
	echoHost := func(w http.ResponseWriter, r *http.Request) { _, _ = io.WriteString(w, r.Host) }
	secure, caFile := serveTLS(t, echoHost)
	for _, target := range []*httptest.Server{serve(t, echoHost), secure} {
		secureProxy, _ := serveTLS(t, tunnelTo(target))
		for _, proxy := range []*httptest.Server{serve(t, tunnelTo(target)), secureProxy} {
			through := func(user string) *Client {
				g, err := newGuarded(Options{Proxy: strings.Replace(proxy.URL, "//", "//"+user+":hush@", 1), CAFile: caFile}, loopbackIsPublic)
				if err != nil {
					t.Fatal(err)
				}
				t.Cleanup(g.Close)
				return g.Client
			}
			url := strings.Replace(target.URL, "127.0.0.1", "example.com", 1) // The name in httptest's certificate.
			_, host, _ := strings.Cut(url, "//")
			wantBody(t, through("ada"), url, host)
			wantCause(t, through("bo"), url, "the proxy refused the tunnel: 403 Forbidden")
		}
	}
}

func TestASOCKSProxyIsGivenTheCheckedAddressToo(t *testing.T) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	asked := make(chan []byte, 1)
	go func() { // RFC 1928, after which the proxy plays the server as well.
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer func() { _ = conn.Close() }()
		greeting, request := make([]byte, 3), make([]byte, 10)
		_, _ = io.ReadFull(conn, greeting)
		_, _ = conn.Write([]byte{5, 0})
		_, _ = io.ReadFull(conn, request)
		asked <- request
		_, _ = conn.Write([]byte{5, 0, 0, 1, 0, 0, 0, 0, 0, 0})
		_, _ = http.ReadRequest(bufio.NewReader(conn))
		_, _ = io.WriteString(conn, "HTTP/1.0 200 OK\r\n\r\nhello")
	}()
	g, err := newGuarded(Options{Proxy: "socks5h://" + listener.Addr().String()}, loopbackIsPublic)
	if err != nil {
		t.Fatal(err)
	}
	if body, err := g.Get(t.Context(), "http://example.org/", 0); err != nil || string(body) != "hello" {
		t.Fatalf("got %q, %v", body, err)
	}
	if got, want := <-asked, []byte{5, 1, 0, 1, 127, 0, 0, 1, 0, 80}; !bytes.Equal(got, want) {
		t.Errorf("the proxy was asked %v, want %v", got, want)
	}
}
