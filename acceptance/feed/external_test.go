package feed_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/keyring"
)

// operatorsServer runs NATS as the manual sets it up, and returns its URL and
// the options of a node that uses it.
func operatorsServer(t *testing.T) (string, []twofoldtest.Option) {
	t.Helper()
	manual, err := os.ReadFile("../../docs/feed.md")
	must(t, err)
	url := natstest.Start(t, func(options *server.Options) {
		must(t, options.ProcessConfigString(string(regexp.MustCompile("(?s)```conf\n(.*?)```").FindSubmatch(manual)[1])))
		options.Host, options.Port, options.JetStream, options.StoreDir, options.AuthTimeout = "127.0.0.1", server.RANDOM_PORT, true, t.TempDir(), 60
	})
	return url, []twofoldtest.Option{
		twofoldtest.Env("NATS_URL", url), twofoldtest.Env("NATS_USER", "twofold"), twofoldtest.Env("NATS_PASSWORD", "change-me"),
		twofoldtest.Env("APP_KEY", keyring.FormatMaster(keyring.NewKey())), privateWebhooks(),
	}
}

func TestTheManualsSetUpForTheOperatorsServer(t *testing.T) {
	t.Parallel()
	url, node := operatorsServer(t)
	s := twofoldtest.Start(t, node...)
	ada := s.Register("ada")
	ada.Post("/api/v1/consumers", apiclient.Fields{"name": "directory"}).Want(400).Says("NATS_URL")
	ada.Get("/api/v1/consumers").Want(400)
	ada.Delete("/api/v1/consumers/1").Want(400)

	s.Settle()
	_, err := s.Storage.Bus.JetStream.CreateConsumer(t.Context(), events.FeedStream, jetstream.ConsumerConfig{Durable: "directory", MaxAckPending: 1})
	must(t, err)
	r := &reader{t: t, fixedURL: url, user: "directory", password: "change-me-too", durable: "directory"}
	got := r.read(2)
	must(t, s.Workers.Rebuild(t.Context()))
	record(t, s, wanted)
	same(t, append(got, r.read(len(logged(s))-2)...), logged(s))

	before := owned(t, s)
	conn := r.connect()
	must(t, conn.PublishRequest("$JS.API.CONSUMER.INFO.TWOFOLD_EVENTS.directory", "twofold.events.user.promoted", nil))
	must(t, conn.Publish("twofold.events.user.promoted", nil))
	must(t, conn.Publish("$JS.API.STREAM.DELETE.TWOFOLD_EVENTS", nil))
	r.bind(conn)
	same(t, owned(t, s), before)
}

func TestOneOfSeveralNodesDeliversAWebhook(t *testing.T) {
	t.Parallel()
	_, node := operatorsServer(t)
	first := twofoldtest.Start(t, node...)
	hook := newEndpoint(t, first.Register("ada").Client, "sharing.toggled")
	hook.expect(record(t, first, wanted))
	second := twofoldtest.Start(t, node...)
	for range 10 {
		a, b := record(t, first, wanted), record(t, second, wanted)
		hook.expect(a)
		hook.expect(b)
	}
	first.Stop()
	hook.expect(record(t, second, wanted))
	second.Stop()
	if len(hook.got) > 0 {
		t.Errorf("%d deliveries were repeated", len(hook.got))
	}
}
