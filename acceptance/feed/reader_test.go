package feed_test

import (
	"encoding/json"
	"slices"
	"testing"
	"time"

	cloudevents "github.com/cloudevents/sdk-go/v2/event"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// listening opens the embedded NATS server on a port of the system's choosing.
func listening() twofoldtest.Option { return twofoldtest.Env("NATS_LISTEN", "127.0.0.1:0") }

// reader is a service with consumer credentials.
type reader struct {
	t     *testing.T
	admin *apiclient.Client

	path, user, password, durable string
	// fixedURL is set if the server is not Twofold's own.
	fixedURL string
}

func newReader(t *testing.T, admin *apiclient.Client) *reader {
	t.Helper()
	created := admin.Post("/api/v1/consumers", apiclient.Fields{"name": "Directory sync"}).Want(201).Has("stream", `"TWOFOLD_EVENTS"`)
	return &reader{
		t: t, admin: admin, path: "/api/v1/consumers/" + created.At("id").String(),
		user: created.At("user").String(), password: created.At("password").String(), durable: created.At("durable").String(),
	}
}

// url asks each time, because a restarted test server has another port.
func (r *reader) url() string {
	if r.fixedURL != "" {
		return r.fixedURL
	}
	return r.admin.Get("/api/v1/consumers").Want(200).At("0.url").String()
}

func (r *reader) connect(options ...nats.Option) *nats.Conn {
	r.t.Helper()
	conn, err := nats.Connect(r.url(), append(options, nats.UserInfo(r.user, r.password), nats.NoReconnect(), nats.Timeout(time.Minute))...)
	must(r.t, err)
	r.t.Cleanup(conn.Close)
	return conn
}

func (r *reader) bind(conn *nats.Conn) jetstream.Consumer {
	r.t.Helper()
	js, err := jetstream.New(conn)
	must(r.t, err)
	durable, err := js.Consumer(r.t.Context(), events.FeedStream, r.durable)
	must(r.t, err)
	return durable
}

// read connects, takes and acknowledges some events, and disconnects.
func (r *reader) read(count int, options ...nats.Option) (ids []string) {
	r.t.Helper()
	conn := r.connect(options...)
	defer conn.Close()
	durable := r.bind(conn)
	for range count {
		msg, err := durable.Next(jetstream.FetchMaxWait(time.Minute))
		must(r.t, err)
		event := parse(r.t, msg.Data())
		if want := events.Type(event.Type()).FeedSubject(); msg.Subject() != want {
			r.t.Errorf("the subject is %s, want %s", msg.Subject(), want)
		}
		ids = append(ids, event.ID())
		must(r.t, msg.DoubleAck(r.t.Context()))
	}
	return ids
}

// parse has the CloudEvents SDK read and validate an event.
func parse(t *testing.T, body []byte) (event cloudevents.Event) {
	t.Helper()
	must(t, json.Unmarshal(body, &event))
	must(t, event.Validate())
	if event.Extensions()["actor"] == nil {
		t.Errorf("no actor in %s", body)
	}
	return event
}

func logged(s *twofoldtest.Server) (ids []string) {
	for _, r := range s.Events() {
		ids = append(ids, r.ID.String())
	}
	return ids
}

func same(t *testing.T, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got  %v\nwant %v", got, want)
	}
}
