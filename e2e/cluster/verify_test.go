package cluster_test

import (
	"context"
	"encoding/json"
	"net/http"
	"os"
	"reflect"
	"time"

	"github.com/anishathalye/porcupine"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/platform/bus"
)

// verify stops the load, and holds what it saw against every promise.
func (w *workload) verify() {
	w.stop()
	w.awaitCalm()
	w.lookAgain()
	w.expectLinearisable()
	if repeats := w.givenTwice(); repeats > 0 {
		w.t.Errorf("%d HOTP codes were given twice", repeats)
	}
	logged := w.logged(0)
	if !reflect.DeepEqual(logged, w.logged(1)) {
		w.t.Error("the nodes tell different histories")
	}
	w.expectOnRecord(logged)
	w.expectFeed(logged)
	for _, node := range w.nodes {
		node.Run("audit", "verify").Succeeds("intact")
	}
	w.t.Logf("%d calls, %d of unknown outcome; %d events", len(w.records), w.count(func(r record) bool { return r.status == unknown }), len(logged))
}

// lookAgain adds each node's view of everything to the history, so that a lost
// command shows even if no client met its loss.
func (w *workload) lookAgain() {
	w.parted.Store(false)
	var calls []call
	for account := range events.AccountID(accounts) {
		calls = append(calls, call{verb: reveal, by: ada, account: account + 1}, call{verb: listShares, by: ada, account: account + 1})
	}
	for _, c := range append(calls, call{verb: listAdmins, by: di}) {
		for node := range w.nodes {
			await.Until(w.t, "a node answers", func() bool { return w.perform(node, c) })
		}
	}
}

func (w *workload) expectLinearisable() {
	result, info := w.check()
	if result == porcupine.Ok {
		return
	}
	picture, err := os.CreateTemp("", "twofold-history-*.html")
	must(w.t, err)
	must(w.t, porcupine.Visualize(model, info, picture))
	must(w.t, picture.Close())
	w.t.Errorf("Porcupine's verdict is %s; see %s", result, picture.Name())
}

// logged returns every event that a node lists.
func (s *site) logged(node int) (all []events.CloudEvent) {
	for query := ""; ; {
		var page struct {
			Events []events.CloudEvent
			Next   string
		}
		must(s.t, json.Unmarshal(s.as(di, node).Get("/api/v1/events?limit=1000"+query).Want(http.StatusOK).Body, &page))
		if all = append(all, page.Events...); page.Next == "" {
			return all
		}
		query = "&after=" + page.Next
	}
}

// expectOnRecord finds each code and each new share at the position that its
// reply named.
func (w *workload) expectOnRecord(logged []events.CloudEvent) {
	type entry struct {
		position uint64
		actor    events.Actor
		kind     events.Type
	}
	unclaimed := map[entry]int{}
	for _, event := range logged {
		unclaimed[entry{event.ID.Position, event.Actor, event.Type}]++
	}
	for _, r := range w.records {
		want := entry{r.position, r.by.Actor(), events.CodeRevealed{}.Type()}
		if r.status == http.StatusCreated {
			want.kind = events.ShareGranted{}.Type()
		} else if !r.revealed() {
			continue
		}
		if unclaimed[want]--; unclaimed[want] < 0 {
			w.t.Fatalf("the log lacks %+v, which was acknowledged", want)
		}
	}
}

// expectFeed expects the feed to hold these events, once each and in order.
func (s *site) expectFeed(logged []events.CloudEvent) {
	var feed jetstream.Stream
	await.Until(s.t, "the feed has caught up", func() bool {
		ctx, cancel := context.WithTimeout(s.t.Context(), time.Second)
		defer cancel()
		var err error
		feed, err = bus.FromLeader(ctx, s.JetStream, events.FeedStream)
		return err == nil && feed.CachedInfo().State.Msgs >= uint64(len(logged))
	})
	if held := feed.CachedInfo().State.Msgs; held != uint64(len(logged)) {
		s.t.Errorf("the feed has %d events, and the log %d", held, len(logged))
	}
	for i, want := range logged {
		msg, err := bus.Patiently(s.t.Context(), func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
			return feed.GetMsg(ctx, uint64(i)+1)
		})
		must(s.t, err)
		var got events.CloudEvent
		must(s.t, json.Unmarshal(msg.Data, &got))
		if !reflect.DeepEqual(got, want) {
			s.t.Fatalf("message %d of the feed is event %s, want %s", i+1, got.ID, want.ID)
		}
	}
}
