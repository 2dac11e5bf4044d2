package outbound

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"syscall"
)

// Causes that callers may tell apart with [errors.Is].
var (
	ErrBadURL         = errors.New("the URL must begin with http:// or https:// and name a host")
	ErrPrivateAddress = errors.New("the address is private, local or reserved")
	ErrTooLarge       = errors.New("the answer is too large")
)

var (
	errRedirectLoop = errors.New("too many redirects")
	errDowngrade    = errors.New("redirected from https to http")
	errTunnel       = errors.New("the proxy refused the tunnel")
)

// Error is a failed request.
type Error struct {
	// Host is the host that was asked; empty if the URL was malformed.
	Host string
	// Cause says what went wrong, in words that hold no part of the URL.
	Cause string

	status int
	err    error
}

func (e *Error) Error() string {
	if e.Host == "" {
		return e.Cause
	}
	return e.Host + ": " + e.Cause
}

// Unwrap returns the underlying error, for matching rather than for logging.
func (e *Error) Unwrap() error { return e.err }

// Status returns the HTTP status that failed a [Client.Get], or 0 for any other error.
func Status(err error) int {
	if failed, ok := errors.AsType[*Error](err); ok {
		return failed.status
	}
	return 0
}

// StatusText is "404 Not Found" for 404. Unlike a response's status line it
// holds nothing that the server wrote.
func StatusText(status int) string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", status, http.StatusText(status)))
}

func statusFailure(host string, status int) *Error {
	return &Error{Host: host, Cause: "answered " + StatusText(status), status: status}
}

func failure(host string, err error) *Error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return &Error{Host: host, Cause: fmt.Sprintf("%v (over %d bytes)", ErrTooLarge, large.Limit), err: ErrTooLarge}
	}
	cause := describe(err)
	if operation, ok := errors.AsType[*net.OpError](err); ok && isProxyOperation(operation.Op) {
		cause = "cannot connect through the proxy: " + cause
	}
	return &Error{Host: host, Cause: cause, err: err}
}

func isProxyOperation(name string) bool {
	return name == proxyOperation || strings.HasPrefix(name, "socks")
}

// describe uses fixed words only: the library's own may quote a URL or the server's bytes.
func describe(err error) string {
	for _, known := range []error{ErrBadURL, ErrPrivateAddress, errRedirectLoop, errDowngrade} {
		if errors.Is(err, known) {
			return known.Error()
		}
	}
	if certificate, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return describeCertificate(certificate.Err)
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return "the host name could not be resolved"
	}
	if network, ok := errors.AsType[net.Error](err); ok && network.Timeout() {
		return "no answer in time"
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno.Error()
	}
	switch {
	case errors.Is(err, errTunnel):
		return err.Error()
	case errors.Is(err, context.Canceled):
		return "the request was cancelled"
	case errors.Is(err, http.ErrSchemeMismatch):
		return "the server speaks http, not https"
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return "the connection closed before the answer was complete"
	case strings.Contains(err.Error(), "tls: "):
		return "the TLS handshake failed"
	}
	return "the answer could not be understood"
}

func describeCertificate(err error) string {
	if _, ok := errors.AsType[x509.HostnameError](err); ok {
		return "the TLS certificate is for another host"
	}
	if invalid, ok := errors.AsType[x509.CertificateInvalidError](err); ok && invalid.Reason == x509.Expired {
		return "the TLS certificate has expired or is not valid yet"
	}
	return "the TLS certificate is not signed by a trusted authority"
}
