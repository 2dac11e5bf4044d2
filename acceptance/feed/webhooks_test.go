package feed_test

import (
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/outbound"
)

const webhooksPath = "/api/v1/webhooks"

func TestAWebhookGetsItsTypesSigned(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, privateWebhooks())
	ada := s.Register("ada")
	record(t, s, wanted) // before its time
	hook := newEndpoint(t, ada.Client, "sharing.toggled", "twofold.user.promoted")
	ada.Get(webhooksPath).Want(200).Has("0.types", `["twofold.sharing.toggled","twofold.user.promoted"]`).Has("0.last_result", "null").Lacks("0.secret")

	record(t, s, unwanted)
	id := record(t, s, wanted)
	request := hook.expect(id)
	must(t, hook.verifier.Verify(request.body, request.header))
	if data := string(parse(t, request.body).Data()); data != `{"enabled":true}` {
		t.Errorf("the data is %s", data)
	}
	await.Until(t, "the result shows", func() bool { return ada.Get(webhooksPath).At("0.last_result.delivered").Bool() })
	s.NeverStoredPlain(strings.TrimPrefix(hook.secret, "whsec_"), "in-the-url")

	witness := newEndpoint(t, ada.Client, "sharing.toggled")
	ada.Delete(hook.path).Want(204)
	ada.Delete(hook.path).Want(404)
	ada.Post(hook.path+"/ping", nil).Want(404)
	witness.expect(record(t, s, wanted))
	s.Stop()
	if len(hook.got) > 0 {
		t.Error("a deleted webhook got an event")
	}
}

func TestAFailingWebhookIsRetriedInOrderAndRecordsNothing(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, privateWebhooks())
	admin := s.Register("ada").Script()
	hook := newEndpoint(t, admin)
	hook.status.Store(http.StatusFound)
	first, second := record(t, s, wanted), record(t, s, wanted)

	messageID := hook.expect(first).header.Get("Webhook-Id")
	for attempt, pause := range []time.Duration{5 * time.Second, 10 * time.Second, 20 * time.Second} {
		await.Until(t, "the failure shows", func() bool { return admin.Get(webhooksPath).At("0.last_result.failures").Int() == int64(attempt+1) })
		admin.Get(webhooksPath).Has("0.last_result.error", `"answered 302 Found"`).Has("0.last_result.delivered", "false").
			Has("0.last_result.retry_at", strconv.Quote(s.Clock.Now().Add(pause).Format(time.RFC3339)))
		s.Clock.Advance(pause)
		if again := hook.expect(first).header.Get("Webhook-Id"); again != messageID {
			t.Errorf("a retry has the ID %s, want %s", again, messageID)
		}
	}
	admin.Post(hook.path+"/ping", nil).Want(200).Has("@this", `{"delivered":false,"error":"answered 302 Found"}`)
	hook.expect(events.ID{})

	// A ping that gets through ends the pause.
	hook.status.Store(http.StatusOK)
	admin.Post(hook.path+"/ping", nil).Want(200).Has("@this", `{"delivered":true,"error":null}`)
	if ping := parse(t, hook.next().body); ping.Type() != "twofold.webhook.ping" {
		t.Errorf("the ping has the type %s", ping.Type())
	}
	hook.expect(first)
	hook.expect(second)
	if head := uint64(s.Storage.Log.Known()); head != second.Position {
		t.Errorf("the log grew from %d to %d", second.Position, head)
	}
	if strings.Contains(s.Logged(), "in-the-url") {
		t.Error("the URL was logged")
	}
}

func TestAHangingWebhookDelaysNoOther(t *testing.T) {
	t.Parallel()
	neverGiveUp := fx.Decorate(func(options outbound.Options) outbound.Options {
		options.Timeout = time.Hour
		return options
	})
	s := twofoldtest.Start(t, privateWebhooks(), twofoldtest.Wiring(neverGiveUp))
	ada := s.Register("ada")
	reached, release := make(chan struct{}, 100), make(chan struct{})
	hanging := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached <- struct{}{}; <-release }))
	defer hanging.Close()
	defer close(release)
	ada.Post(webhooksPath, apiclient.Fields{"url": hanging.URL}).Want(201)
	healthy := newEndpoint(t, ada.Client)
	receive(t, reached)
	for range 5 {
		healthy.expect(record(t, s, wanted))
	}
	ada.Get(webhooksPath).Has("0.last_result", "null") // its first attempt is still open
}

func TestBadWebhooksAreRefused(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t)
	ada, bo := s.Register("ada"), s.Register("bo")
	var reached atomic.Bool
	local := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer local.Close()

	ada.Post(webhooksPath, apiclient.Fields{"url": local.URL}).Refuses("url").Says("WEBHOOK_ALLOW_PRIVATE")
	for _, url := range []any{nil, "", "example.org/hook", "ftp://example.org", []int{1}, "https://example.org/" + strings.Repeat("a", 2048)} {
		ada.Post(webhooksPath, apiclient.Fields{"url": url}).Refuses("url")
	}
	for _, types := range []any{"user.exploded", []string{"user.promoted", "*"}, 7, []int{1}} {
		ada.Post(webhooksPath, apiclient.Fields{"url": "https://example.org", "types": types}).Refuses("types")
	}
	bo.Post(webhooksPath, apiclient.Fields{"url": local.URL}).Want(403)
	bo.Get(webhooksPath).Want(403)
	ada.Get(webhooksPath).Has("@this", "[]")

	// The address is judged when it is dialled, not only when it is entered.
	s.Env["WEBHOOK_ALLOW_PRIVATE"] = "true"
	s.Restart()
	withPassword := strings.Replace(local.URL, "//", "//ada:hunter2@", 1)
	ada.Post(webhooksPath, apiclient.Fields{"url": withPassword, "types": "sharing.toggled, user.deleted"}).Want(201).Says("ada:xxxxx@")
	delete(s.Env, "WEBHOOK_ALLOW_PRIVATE")
	s.Restart()
	ada.Post(webhooksPath+"/1/ping", nil).Has("delivered", "false").Says("WEBHOOK_ALLOW_PRIVATE")
	if reached.Load() {
		t.Error("a private address was reached")
	}
}
