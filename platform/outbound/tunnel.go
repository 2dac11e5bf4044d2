package outbound

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/net/proxy"
)

const (
	maxHeaderBytes = 64 << 10
	proxyOperation = "proxyconnect" // What net/http calls a failure to reach the proxy.
)

// tunnel reaches checked addresses through the operator's proxy, which may itself be private.
type tunnel struct {
	guard   guard
	proxy   *url.URL
	tls     *tls.Config
	timeout time.Duration
}

func (t tunnel) dial(ctx context.Context, _, hostPort string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, t.timeout)
	defer cancel()
	host, port, err := net.SplitHostPort(hostPort)
	if err != nil {
		return nil, ErrBadURL
	}
	addresses, err := t.guard.resolve(ctx, "ip", host)
	if err != nil {
		return nil, err
	}
	err = ErrPrivateAddress
	for _, address := range addresses {
		if t.guard.check(address) != nil {
			continue
		}
		var conn net.Conn
		if conn, err = t.open(ctx, net.JoinHostPort(address.Unmap().String(), port)); err == nil {
			return conn, nil
		}
	}
	return nil, err
}

func (t tunnel) open(ctx context.Context, target string) (net.Conn, error) {
	if !isWebURL(t.proxy) {
		return t.openSOCKS(ctx, target)
	}
	conn, err := t.dialProxy(ctx)
	if err != nil {
		return nil, &net.OpError{Op: proxyOperation, Net: "tcp", Err: err}
	}
	keepOpen := context.AfterFunc(ctx, func() { _ = conn.Close() })
	err = t.connect(ctx, conn, target)
	if !keepOpen() {
		return nil, ctx.Err()
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	return conn, nil
}

func (t tunnel) openSOCKS(ctx context.Context, target string) (net.Conn, error) {
	dialer, err := proxy.FromURL(t.proxy, proxy.Direct)
	if err != nil {
		return nil, err
	}
	socks, ok := dialer.(proxy.ContextDialer)
	if !ok {
		return nil, errTunnel
	}
	return socks.DialContext(ctx, "tcp", target)
}

func (t tunnel) dialProxy(ctx context.Context) (net.Conn, error) {
	if t.proxy.Scheme == "https" {
		return (&tls.Dialer{Config: t.tls}).DialContext(ctx, "tcp", net.JoinHostPort(t.proxy.Hostname(), cmp.Or(t.proxy.Port(), "443")))
	}
	return new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(t.proxy.Hostname(), cmp.Or(t.proxy.Port(), "80")))
}

func (t tunnel) connect(ctx context.Context, conn net.Conn, target string) error {
	request := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: target}, Host: target, Header: http.Header{}}
	if user := t.proxy.User; user != nil {
		password, _ := user.Password()
		request.Header.Set("Proxy-Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	if err := request.Write(conn); err != nil {
		return err
	}
	// The buffer can be dropped: neither HTTP nor TLS servers speak first.
	response, err := http.ReadResponse(bufio.NewReader(io.LimitReader(conn, maxHeaderBytes)), request) //nolint:bodyclose // The body is the tunnel.
	if err != nil {
		return err
	}
	return checkTunnel(ctx, t.proxy, request, response)
}

func checkTunnel(_ context.Context, _ *url.URL, _ *http.Request, response *http.Response) error {
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%w: %s", errTunnel, StatusText(response.StatusCode))
	}
	return nil
}
