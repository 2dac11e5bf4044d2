package apiclient

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// HangUpOnStreams lets the client call any route, even one that never ends.
func (c *Client) HangUpOnStreams() { c.HTTP.Transport = endingStreams{c.HTTP.Transport} }

// endingStreams hangs up on server-sent events after the first one.
type endingStreams struct{ http.RoundTripper }

func (e endingStreams) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := e.RoundTripper.RoundTrip(request)
	if err != nil || response.Header.Get("Content-Type") != "text/event-stream" {
		return response, err
	}
	defer response.Body.Close()
	var first strings.Builder
	for lines := bufio.NewScanner(response.Body); !strings.Contains(first.String(), "data:") && lines.Scan(); {
		fmt.Fprintln(&first, lines.Text())
	}
	ended := *response
	ended.Body = io.NopCloser(strings.NewReader(first.String()))
	return &ended, nil
}
