package feed_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func privateWebhooks() twofoldtest.Option { return twofoldtest.Env("WEBHOOK_ALLOW_PRIVATE", "true") }

// endpoint is a service that receives a webhook.
type endpoint struct {
	t        *testing.T
	path     string
	secret   string
	verifier *standardwebhooks.Webhook
	// status is what it answers.
	status atomic.Int32
	got    chan posted
}

type posted struct {
	header http.Header
	body   []byte
	status int
}

func newEndpoint(t *testing.T, admin *apiclient.Client, types ...string) *endpoint {
	t.Helper()
	e := &endpoint{t: t, got: make(chan posted, 10_000)}
	e.status.Store(http.StatusNoContent)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		status := int(e.status.Load())
		e.got <- posted{r.Header, body, status}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
	}))
	t.Cleanup(server.Close)
	created := admin.Post("/api/v1/webhooks", apiclient.Fields{"url": server.URL + "/hook?key=in-the-url", "types": types}).Want(201)
	e.path, e.secret = "/api/v1/webhooks/"+created.At("id").String(), created.At("secret").String()
	var err error
	e.verifier, err = standardwebhooks.NewWebhook(e.secret)
	must(t, err)
	return e
}

// next returns the next request, whose signature must hold. The test's clock
// may have moved too far for the library's check of the time.
func (e *endpoint) next() posted {
	e.t.Helper()
	request := receive(e.t, e.got)
	must(e.t, e.verifier.VerifyIgnoringTimestamp(request.body, request.header))
	return request
}

func (e *endpoint) expect(id events.ID) posted {
	e.t.Helper()
	request := e.next()
	if got := parse(e.t, request.body).ID(); got != id.String() {
		e.t.Fatalf("got the event %s, want %s", got, id)
	}
	return request
}
