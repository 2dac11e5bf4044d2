package feed_test

import (
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// whileWriting runs interrupt beside a writer of 40 commits.
func whileWriting(t *testing.T, s *twofoldtest.Server, interrupt func()) {
	t.Helper()
	var writing sync.WaitGroup
	defer writing.Wait()
	writing.Go(func() {
		for range 40 {
			if err := s.Writer.Run(t.Context(), state.System, writer.Record{wanted, unwanted}); err != nil {
				t.Error(err)
			}
		}
	})
	interrupt()
}

// upheavals are what a consumer must come through, each followed by more writes.
func upheavals(s *twofoldtest.Server) []func() {
	rebuild := func() { s.Operator().Post("/operator/projections/rebuild", nil).Want(200) }
	return []func(){func() {}, s.Restart, rebuild, rebuild, s.Restart}
}

func TestANATSConsumerGetsEveryEventInOrder(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, listening())
	ada := s.Register("ada")
	r := newReader(t, ada.Client)
	var got []string
	for _, upheaval := range upheavals(s) {
		upheaval()
		whileWriting(t, s, func() {
			for range 3 {
				got = append(got, r.read(15)...)
			}
		})
	}
	want := logged(s)
	s.Settle()
	ada.Get("/api/v1/consumers").Has("0.behind", strconv.Itoa(len(want)-len(got)))
	same(t, append(got, r.read(len(want)-len(got))...), want)
}

func TestANATSConsumerKeepsItsPlaceThroughRebuildsInARow(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, listening())
	r := newReader(t, s.Register("ada").Client)
	record(t, s, wanted, wanted, wanted)
	got := r.read(3)
	must(t, s.Workers.Rebuild(t.Context()))
	_, err := r.bind(r.connect()).Next() // and never acknowledged
	must(t, err)
	for range 2 {
		must(t, s.Workers.Rebuild(t.Context()))
	}
	s.Restart()
	same(t, append(got, r.read(len(logged(s))-3)...), logged(s))
}

func TestANATSConsumerGoesBackToWhereAForeignFeedParted(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, listening())
	r := newReader(t, s.Register("ada").Client)
	s.Settle()
	shared := len(logged(s))
	for i := range 5 {
		lost := fmt.Sprintf(`{"specversion":"1.0","id":"9%d-0","source":"urn:lost","type":"twofold.user.visited","actor":"system"}`, i)
		_, err := s.Storage.Bus.JetStream.Publish(t.Context(), "twofold.events.user.visited", []byte(lost))
		must(t, err)
	}
	r.read(shared + 4)
	s.Restart()
	s.Settle()
	record(t, s, wanted, wanted)
	same(t, r.read(2), logged(s)[shared:])
}

func TestAWebhookGetsEveryEventInOrder(t *testing.T) {
	t.Parallel()
	s := twofoldtest.Start(t, privateWebhooks())
	admin := s.Register("ada").Script()
	hook := newEndpoint(t, admin)
	before := len(logged(s))
	var got []string
	take := func() (accepted bool) {
		request := hook.next()
		if accepted = request.status == http.StatusNoContent; accepted {
			got = append(got, parse(t, request.body).ID())
		} else {
			hook.status.Store(http.StatusNoContent)
			s.Clock.Advance(time.Minute)
		}
		return accepted
	}
	for _, upheaval := range upheavals(s) {
		upheaval()
		whileWriting(t, s, func() {
			take()
			hook.status.Store(http.StatusServiceUnavailable)
		})
		record(t, s, wanted) // so that there is something to refuse
		for take() {
		}
	}
	want := logged(s)[before:]
	for len(got) < len(want) {
		take()
	}
	same(t, got, want)
}
