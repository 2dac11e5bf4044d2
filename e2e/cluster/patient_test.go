package cluster_test

import (
	"bytes"
	"io"
	"net/http"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

const patience = 2 * time.Minute

// outcomeUnknown is how a 503 admits that its command may have been done.
var outcomeUnknown = []byte("may or may not")

// patient returns the same client, sending again whatever a node says that it
// could not do: a very busy machine causes elections of its own. An answer that
// is out of date is not a 503, and so still fails its test.
func patient(client *apiclient.Client) *apiclient.Client {
	again, browser := *client, *client.HTTP
	again.HTTP, browser.Transport = &browser, insistent{browser.Transport}
	return &again
}

type insistent struct{ next http.RoundTripper }

func (i insistent) RoundTrip(request *http.Request) (*http.Response, error) {
	for deadline := time.Now().Add(patience); ; <-time.After(retryPause) {
		response, err := i.next.RoundTrip(request)
		if err != nil || response.StatusCode != http.StatusServiceUnavailable || time.Now().After(deadline) {
			return response, err
		}
		body, err := io.ReadAll(response.Body)
		response.Body.Close()
		if err != nil {
			return nil, err
		}
		if bytes.Contains(body, outcomeUnknown) {
			response.Body = io.NopCloser(bytes.NewReader(body))
			return response, nil
		}
		request = request.Clone(request.Context())
		if request.Body, err = request.GetBody(); err != nil {
			return nil, err
		}
	}
}
