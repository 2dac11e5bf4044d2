package web_test

import (
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestWebhooks(t *testing.T) {
	t.Parallel()
	var down atomic.Bool
	endpoint := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if down.Load() {
			w.WriteHeader(http.StatusBadGateway)
		}
	}))
	defer endpoint.Close()
	ada := twofoldtest.Start(t, twofoldtest.Env("WEBHOOK_ALLOW_PRIVATE", "true")).Register("Ada")
	const address, types = "Address of a new webhook", "Event types"
	made := openPage(ada.Client, "/admin/integrations").shows("NATS_LISTEN").hides("Create credentials").
		send("Add webhook", address, "nowhere", types, "user.flew").blames(address, "http").blames(types, "user.flew").holds(address, "nowhere").
		send("Add webhook", address, endpoint.URL, types, "user.promoted, user.deleted").shows("twofold.user.promoted", "twofold.user.deleted")

	page := made.send("Test " + endpoint.URL).shows("accepted the test message").hides(wordsIn(made.byID("signing-secret")))
	down.Store(true)
	page.send("Test "+endpoint.URL).shows("not delivered", "502").
		follow("Remove " + endpoint.URL).send("Remove webhook").shows("The webhook is removed").hides(endpoint.URL)
}

func TestConsumers(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t, twofoldtest.Env("NATS_LISTEN", "127.0.0.1:0")).Register("Ada")
	made := openPage(ada.Client, "/admin/integrations").send("Create credentials").blames("Name of a new consumer", "needs a name").
		send("Create credentials", "Name of a new consumer", "Alerts").shows("nats://127.0.0.1:", "TWOFOLD_EVENTS")
	openPage(ada.Client, "/admin/integrations").shows("Not connected").hides(wordsIn(made.byID("consumer-password"))).
		follow("Revoke Alerts").send("Revoke credentials").shows("are revoked").hides("Alerts")
}
