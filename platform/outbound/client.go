// Package outbound is the product's one way to make an HTTP request. Every
// request has a time limit and a size limit and goes through the operator's
// proxy, if there is one; HTTP_PROXY and its kin are ignored.
//
// A [Client] is for URLs that the operator chose, a [Guarded] for URLs that a
// user supplied. Errors name the host and the cause, never a URL's
// credentials, path or query.
package outbound

import (
	"cmp"
	"context"
	"io"
	"net/http"
)

const maxRedirects = 5

// Client makes requests to URLs that the operator chose. It follows a few
// redirects, but never from https to http. It is safe for concurrent use.
type Client struct {
	http      *http.Client
	userAgent string
	maxBytes  int64
}

// New returns a client. It fails on a malformed proxy URL or CA file.
func New(options Options) (*Client, error) {
	transport, err := options.transport()
	if err != nil {
		return nil, err
	}
	return newClient(options, transport, followRedirect), nil
}

func newClient(options Options, transport *http.Transport, redirect func(*http.Request, []*http.Request) error) *Client {
	return &Client{
		http:      &http.Client{Transport: transport, Timeout: options.timeout(), CheckRedirect: redirect},
		userAgent: cmp.Or(options.UserAgent, defaultUserAgent),
		maxBytes:  cmp.Or(options.MaxBytes, defaultMaxBytes),
	}
}

func followRedirect(next *http.Request, earlier []*http.Request) error {
	switch {
	case len(earlier) > maxRedirects:
		return errRedirectLoop
	case earlier[len(earlier)-1].URL.Scheme == "https" && next.URL.Scheme != "https":
		return errDowngrade
	}
	next.Header.Del("Referer") // It would hand the first URL's query to another host.
	return nil
}

// Do sends a request and returns the answer, whatever its status. The caller
// closes the body; reading it past the size limit fails with [ErrTooLarge].
// Every error is an [*Error].
func (c *Client) Do(request *http.Request) (*http.Response, error) {
	return c.do(request, c.maxBytes)
}

func (c *Client) do(request *http.Request, maxBytes int64) (*http.Response, error) {
	if !isWebURL(request.URL) {
		return nil, failure("", ErrBadURL)
	}
	request = request.Clone(request.Context())
	if request.Header == nil {
		request.Header = http.Header{}
	}
	if request.Header.Get("User-Agent") == "" {
		request.Header.Set("User-Agent", c.userAgent)
	}
	response, err := c.http.Do(request) //nolint:gosec // addresses that users supply go through Guarded, which checks each one dialled
	if err != nil {
		return nil, failure(request.URL.Host, err)
	}
	response.Body = &limitedBody{ReadCloser: http.MaxBytesReader(nil, response.Body, maxBytes), host: request.URL.Host}
	return response, nil
}

// Get returns the body of a 2xx answer of at most maxBytes; zero means the
// client's own limit. For any other answer, [Status] of the error is its status.
func (c *Client) Get(ctx context.Context, rawURL string, maxBytes int64) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, rawURL, http.NoBody)
	if err != nil {
		return nil, failure("", ErrBadURL)
	}
	response, err := c.do(request, cmp.Or(maxBytes, c.maxBytes))
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode/100 != 2 {
		return nil, statusFailure(request.URL.Host, response.StatusCode)
	}
	return io.ReadAll(response.Body)
}

// HTTP adapts the client for libraries that want an [*http.Client]. net/http
// puts the whole URL into that client's errors: log only the [*Error] inside.
func (c *Client) HTTP() *http.Client {
	return &http.Client{Transport: adapter{c}, CheckRedirect: keepRedirect}
}

// Close drops the idle connections. The client stays usable.
func (c *Client) Close() { c.http.CloseIdleConnections() }

func keepRedirect(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

type adapter struct{ client *Client }

func (a adapter) RoundTrip(request *http.Request) (*http.Response, error) {
	return a.client.Do(request)
}

// limitedBody turns a body's read errors into an *Error.
type limitedBody struct {
	io.ReadCloser
	host string
}

func (b *limitedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if err == nil || err == io.EOF { // A Reader ends with io.EOF itself.
		return n, err
	}
	return n, failure(b.host, err)
}
