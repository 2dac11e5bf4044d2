package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/twofold/twofold/services/edge/api"
)

// client calls a server's JSON routes.
type client struct {
	http        *http.Client
	base, token string
}

func remote(address, token string) *client {
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &client{http: &http.Client{CheckRedirect: noRedirects}, base: strings.TrimRight(address, "/"), token: token}
}

func dialling(dial func(context.Context) (net.Conn, error)) *client {
	transport := &http.Transport{DisableKeepAlives: true, DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) { return dial(ctx) }}
	return &client{http: &http.Client{Transport: transport}, base: "http://twofold"}
}

// open returns the body of a successful reply, or the server's refusal.
func (c *client) open(ctx context.Context, method, path string, query url.Values) (io.ReadCloser, error) {
	reply, err := c.send(ctx, method, path, query)
	if err != nil {
		return nil, err
	}
	return reply.Body, nil
}

// download copies a long reply, whose failure may show only at its end.
func (c *client) download(ctx context.Context, path string, to io.Writer) error {
	reply, err := c.send(ctx, http.MethodGet, path, nil)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if _, err := io.Copy(to, reply.Body); err != nil {
		return err
	}
	if failure := reply.Trailer.Get(api.FailureTrailer); failure != "" {
		return errors.New(failure)
	}
	return nil
}

func (c *client) send(ctx context.Context, method, path string, query url.Values) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.base+path, http.NoBody)
	if err != nil {
		return nil, err
	}
	request.URL.RawQuery = query.Encode()
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	reply, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	if reply.StatusCode < http.StatusMultipleChoices {
		return reply, nil
	}
	defer reply.Body.Close()
	return nil, errors.New(printable(c.whyRefused(reply)))
}

func (c *client) whyRefused(reply *http.Response) string {
	var refused struct{ Message, Reason string }
	_ = json.NewDecoder(io.LimitReader(reply.Body, 1<<20)).Decode(&refused) // a proxy's error page has only its status
	switch elsewhere := reply.Header.Get("Location"); {
	case reply.StatusCode == http.StatusUnauthorized:
		return "the server did not accept the token; pass a live one with --token"
	case elsewhere != "":
		return "the server redirects to " + elsewhere + "; give --url the address that it is served at"
	case reply.StatusCode == http.StatusNotFound && refused.Reason == "" && reply.Header.Get("Twofold-Position") == "":
		return "Twofold is not at " + c.base + "; check the address, and its APP_SUBDIRECTORY"
	}
	return cmp.Or(refused.Reason, refused.Message, "the server answered "+reply.Status)
}

// call returns a route's decoded reply.
func call[T any](ctx context.Context, c *client, method, path string, query url.Values) (decoded T, err error) {
	body, err := c.open(ctx, method, path, query)
	if err != nil {
		return decoded, err
	}
	defer body.Close()
	if err := json.NewDecoder(body).Decode(&decoded); err != nil {
		return decoded, fmt.Errorf("reading the server's reply: %w", err)
	}
	return decoded, nil
}
