// Package apiclient calls Twofold over HTTP for tests, as a script would.
package apiclient

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"testing"
)

// Fields is the body of a request.
type Fields map[string]any

// Client is one browser, or one bearer of a token. It follows no redirect.
type Client struct {
	T    testing.TB
	HTTP *http.Client
	// Base returns the server's address, which changes when it restarts.
	Base   func() string
	Header http.Header
}

// New returns a client with an empty cookie jar.
func New(t testing.TB, base func() string) *Client {
	jar, _ := cookiejar.New(nil) // cannot fail without options
	transport := &http.Transport{MaxIdleConnsPerHost: 64}
	t.Cleanup(transport.CloseIdleConnections)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{T: t, HTTP: &http.Client{Jar: jar, Transport: transport, CheckRedirect: stay}, Base: base, Header: http.Header{}}
}

// With returns the same browser, sending one more header.
func (c *Client) With(name, value string) *Client {
	with := *c
	with.Header = c.Header.Clone()
	with.Header.Set(name, value)
	return &with
}

// In returns the same browser, reporting to a subtest.
func (c *Client) In(t testing.TB) *Client {
	in := *c
	in.T = t
	return &in
}

// Bearer returns a client with a token and no cookies.
func (c *Client) Bearer(token string) *Client {
	return New(c.T, c.Base).With("Authorization", "Bearer "+token)
}

// Get sends a GET.
func (c *Client) Get(path string) Reply { c.T.Helper(); return c.Do(http.MethodGet, path, nil) }

// Delete sends a DELETE.
func (c *Client) Delete(path string) Reply { c.T.Helper(); return c.Do(http.MethodDelete, path, nil) }

// Post sends JSON.
func (c *Client) Post(path string, body Fields) Reply {
	c.T.Helper()
	return c.Do(http.MethodPost, path, body)
}

// Put sends JSON.
func (c *Client) Put(path string, body Fields) Reply {
	c.T.Helper()
	return c.Do(http.MethodPut, path, body)
}

// Patch sends JSON.
func (c *Client) Patch(path string, body Fields) Reply {
	c.T.Helper()
	return c.Do(http.MethodPatch, path, body)
}

// Do sends body, unless it is nil, as JSON.
func (c *Client) Do(method, path string, body Fields) Reply {
	c.T.Helper()
	if body == nil {
		return c.Send(method, path, "", nil)
	}
	encoded, err := json.Marshal(body)
	if err != nil {
		c.T.Fatal(err)
	}
	return c.Send(method, path, "application/json", encoded)
}

// Upload posts a file, under a name and type that say nothing of its content.
func (c *Client) Upload(path, field string, content []byte, others url.Values) Reply {
	c.T.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreateFormFile(field, field+".bin")
	if err == nil {
		_, err = part.Write(content)
	}
	for name := range others {
		err = errors.Join(err, form.WriteField(name, others.Get(name)))
	}
	if err := errors.Join(err, form.Close()); err != nil {
		c.T.Fatal(err)
	}
	return c.Send(http.MethodPost, path, form.FormDataContentType(), body.Bytes())
}

// Send sends any bytes. It never fails the test itself, so goroutines may call
// it: a request that got no answer has the status 0.
func (c *Client) Send(method, path, contentType string, body []byte) Reply {
	reply := Reply{t: c.T, request: method + " " + path}
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.Base()+path, bytes.NewReader(body))
	if err != nil {
		return reply.failed(err)
	}
	request.Header = c.Header.Clone()
	request.Host = cmp.Or(c.Header.Get("Host"), request.Host)
	if contentType != "" {
		request.Header.Set("Content-Type", contentType)
	}
	response, err := c.HTTP.Do(request)
	if err != nil {
		return reply.failed(err)
	}
	defer response.Body.Close()
	if reply.Body, err = io.ReadAll(response.Body); err != nil {
		return reply.failed(err)
	}
	reply.Status, reply.Header = response.StatusCode, response.Header
	return reply
}
