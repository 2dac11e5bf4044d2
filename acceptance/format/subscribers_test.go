package format_test

import (
	"io"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
)

// Both webhooks hear of each new user. When the archive is written, the one that
// is behind has yet to take the last.
const (
	hookHost    = "hooks.example.org"
	currentHook = "/current"
	behindHook  = "/behind"
)

type hookReceiver struct {
	posts map[string]chan post
	// failing makes behindHook refuse.
	failing atomic.Bool
}

type post struct {
	header http.Header
	body   []byte
}

func newHookReceiver() *hookReceiver {
	return &hookReceiver{posts: map[string]chan post{currentHook: make(chan post, 100), behindHook: make(chan post, 100)}}
}

func (h *hookReceiver) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	posts, known := h.posts[r.URL.Path]
	if err != nil || !known || (r.URL.Path == behindHook && h.failing.Load()) {
		w.WriteHeader(http.StatusServiceUnavailable)
		return
	}
	posts <- post{r.Header, body}
}

// expect wants the next post at a path to be signed by a secret, and to tell of a user.
func (h *hookReceiver) expect(t testing.TB, path, secret string, user int64) {
	t.Helper()
	verifier, err := standardwebhooks.NewWebhook(secret)
	must(t, err)
	select {
	case got := <-h.posts[path]:
		must(t, verifier.VerifyIgnoringTimestamp(got.body, got.header))
		if gjson.GetBytes(got.body, "data.user").Int() != user {
			t.Errorf("the webhook %s got %s, want the event of user %d", path, got.body, user)
		}
	case <-time.After(patience):
		t.Fatalf("the webhook %s never heard of user %d", path, user)
	}
}

// consumerHasRead is how many events the consumer has acknowledged.
const consumerHasRead = 3

// consumer is the credentials of a service that reads the feed on NATS.
type consumer struct {
	User     string `json:"user"`
	Password string `json:"password"`
	Durable  string `json:"durable"`
}

// read takes and acknowledges some events.
func (c consumer) read(admin *apiclient.Client, count int) (ids []events.ID) {
	t := admin.T
	t.Helper()
	conn, err := nats.Connect(admin.Get("/api/v1/consumers").Want(200).At("0.url").String(), nats.UserInfo(c.User, c.Password), nats.Timeout(patience))
	must(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	must(t, err)
	durable, err := js.Consumer(t.Context(), events.FeedStream, c.Durable)
	must(t, err)
	for range count {
		msg, err := durable.Next(jetstream.FetchMaxWait(patience))
		must(t, err)
		must(t, msg.DoubleAck(t.Context()))
		ids = append(ids, decode[events.CloudEvent](t, msg.Data()).ID)
	}
	return ids
}
