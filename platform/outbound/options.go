package outbound

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"
)

// Defaults for the zero values of [Options].
const (
	defaultTimeout   = 10 * time.Second
	defaultMaxBytes  = 4 << 20
	defaultUserAgent = "Twofold"
)

// Options configure a [Client] or a [Guarded]. The zero value is ready to use.
type Options struct {
	// Proxy is an http, https or socks5 URL, or host:port for an HTTP proxy.
	Proxy string
	// UserAgent is sent with every request that names none.
	UserAgent string
	// Timeout limits a whole request, reading the body included.
	Timeout time.Duration
	// MaxBytes limits a body, after decompression.
	MaxBytes int64
	// CAFile holds PEM certificates to trust beside the system's.
	CAFile string
	// SkipVerify accepts any certificate.
	SkipVerify bool
	// AllowPrivate lets a [Guarded] reach any address. A [Client] always may.
	AllowPrivate bool
}

func (o Options) timeout() time.Duration { return cmp.Or(o.Timeout, defaultTimeout) }

func (o Options) transport() (*http.Transport, error) {
	proxy, err := o.proxyURL()
	if err != nil {
		return nil, err
	}
	tlsConfig, err := o.tlsConfig()
	if err != nil {
		return nil, err
	}
	return &http.Transport{
		Proxy:                  http.ProxyURL(proxy),
		OnProxyConnectResponse: checkTunnel,
		TLSClientConfig:        tlsConfig,
		TLSHandshakeTimeout:    o.timeout(),
		ForceAttemptHTTP2:      true,
		MaxIdleConns:           32,
		IdleConnTimeout:        30 * time.Second,
		MaxResponseHeaderBytes: maxHeaderBytes,
	}, nil
}

// proxyURL is nil without a proxy. Its error leaves the URL out, which may hold a password.
func (o Options) proxyURL() (*url.URL, error) {
	raw := strings.TrimSpace(o.Proxy)
	if raw == "" {
		return nil, nil //nolint:nilnil // net/http reads a nil URL as no proxy.
	}
	if !strings.Contains(raw, "://") {
		raw = "http://" + raw
	}
	proxy, err := url.Parse(raw)
	if err != nil || proxy.Hostname() == "" || !slices.Contains([]string{"http", "https", "socks5", "socks5h"}, proxy.Scheme) {
		return nil, errors.New("the proxy must be an http, https or socks5 URL, such as http://proxy.example.org:3128")
	}
	return proxy, nil
}

func (o Options) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12, InsecureSkipVerify: o.SkipVerify} //nolint:gosec // The operator's choice.
	if o.CAFile == "" {
		return config, nil
	}
	certificates, err := os.ReadFile(o.CAFile)
	if err != nil {
		return nil, fmt.Errorf("read the CA file: %w", err)
	}
	if config.RootCAs, err = x509.SystemCertPool(); err != nil {
		config.RootCAs = x509.NewCertPool()
	}
	if !config.RootCAs.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("the CA file %s holds no PEM certificate", o.CAFile)
	}
	return config, nil
}

func isWebURL(u *url.URL) bool {
	return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != ""
}
