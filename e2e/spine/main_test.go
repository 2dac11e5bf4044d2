// Package spine_test holds the built binary to the promises on which everything
// else stands: durability, erasure, tamper evidence and clear refusals.
package spine_test

import (
	"encoding/json"
	"net/http"
	"os"
	"reflect"
	"testing"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

type fields = apiclient.Fields

// feedOf returns what the NATS stream of a stopped instance holds.
func feedOf(t *testing.T, instance *harness.Instance) (feed []events.CloudEvent) {
	t.Helper()
	instance.WithStore(func(store harness.Store) {
		for _, message := range store.Messages(events.FeedStream) {
			var event events.CloudEvent
			if err := json.Unmarshal(message.Data, &event); err != nil {
				t.Fatal(err)
			}
			if message.Subject != event.Type.FeedSubject() {
				t.Errorf("%s is on the subject %s", event.Type, message.Subject)
			}
			feed = append(feed, event)
		}
	})
	return feed
}

// historyOf returns every event that the API lists.
func historyOf(t *testing.T, admin *apiclient.Client) (history []events.CloudEvent) {
	t.Helper()
	for query := ""; ; {
		var page struct {
			Events []events.CloudEvent
			Next   string
		}
		if err := json.Unmarshal(admin.Get("/api/v1/events?limit=1000"+query).Want(200).Body, &page); err != nil {
			t.Fatal(err)
		}
		if history = append(history, page.Events...); page.Next == "" {
			return history
		}
		query = "&after=" + page.Next
	}
}

// expectFeedToMatchHistory stops the instance, with its feed caught up.
func expectFeedToMatchHistory(t *testing.T, instance *harness.Instance, admin *apiclient.Client) []events.CloudEvent {
	t.Helper()
	instance.Stop()
	instance.Serve()
	await.Until(t, "the server is ready", func() bool { return instance.Get("/ready").Status == http.StatusOK })
	history := historyOf(t, admin)
	instance.Stop()
	feed := feedOf(t, instance)
	if !reflect.DeepEqual(feed, history) {
		t.Fatalf("the feed's %d events are not the log's %d", len(feed), len(history))
	}
	return feed
}
