package cluster_test

import (
	"context"
	"log/slog"
	"net/http"
	"sync"
	"testing"

	"github.com/anishathalye/porcupine"
	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/bus/embedded"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/eventlog/memlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/vaultview"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/vault"
	"github.com/twofold/twofold/services/writer"
)

// careless is a log that ignores the expected position.
type careless struct {
	eventlog.Backend
	mu sync.Mutex
}

func (c *careless) Append(ctx context.Context, draft eventlog.Draft) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	head, err := c.Head(ctx)
	if err != nil {
		return err
	}
	draft.Position = head + 1
	return c.Backend.Append(ctx, draft)
}

func TestTheCheckerFailsALogThatIgnoresTheExpectedPosition(t *testing.T) {
	t.Parallel()
	sound := revealThroughTwoWriters(t, memlog.New())
	if result, _ := sound.check(); result != porcupine.Ok || sound.givenTwice() > 0 {
		t.Errorf("a sound log is judged %s, with %d codes given twice", result, sound.givenTwice())
	}
	faulty := revealThroughTwoWriters(t, &careless{Backend: memlog.New()})
	if result, _ := faulty.check(); result != porcupine.Illegal || faulty.givenTwice() == 0 {
		t.Errorf("a careless log is judged %s, with %d codes given twice", result, faulty.givenTwice())
	}
}

func TestTheCheckerAllowsAnUnknownOutcomeOnceAndOnlyUntilItIsSettled(t *testing.T) {
	t.Parallel()
	const lost = -1
	for name, c := range map[string]struct {
		counters []int64
		want     porcupine.CheckResult
	}{
		"it was not done":        {[]int64{0, lost, 1, 2}, porcupine.Ok},
		"it was done":            {[]int64{0, lost, 2, 3}, porcupine.Ok},
		"it was done twice":      {[]int64{0, lost, 3, 4}, porcupine.Illegal},
		"it was done too early":  {[]int64{1, lost, 2, 3}, porcupine.Illegal},
		"it was done afterwards": {[]int64{0, lost, 1, 2, 4}, porcupine.Illegal},
	} {
		h := newHistory()
		for i, counter := range c.counters {
			r := record{call: call{verb: reveal, by: ada, account: 1}, began: int64(2 * i), ended: int64(2*i + 1)}
			if counter != lost {
				r.answer = answer{status: http.StatusOK, counter: counter}
			}
			h.records = append(h.records, r)
		}
		if got, _ := h.check(); got != c.want {
			t.Errorf("%s: judged %s, want %s", name, got, c.want)
		}
	}
}

func revealThroughTwoWriters(t *testing.T, backend eventlog.Backend) *history {
	b, err := embedded.Server{Dir: t.TempDir(), Log: slog.New(slog.DiscardHandler)}.Start()
	must(t, err)
	t.Cleanup(b.Close)
	master := keyring.NewKey()
	first, _ := startWriter(t, b, backend, master)
	account := otp.Account{Type: otp.HOTP, Name: "ops", Secret: secret, Digits: 6, Algorithm: otp.SHA1}
	must(t, first.Run(t.Context(), state.System, writer.Record{decidetest.Registered(ada, "Ada")}))
	must(t, first.Run(t.Context(), state.System, writer.Record{
		events.AccountCreated{Account: 1, Owner: ada, Sealed: events.Seal(vaultview.Details(account))},
	}))

	_, one := startWriter(t, b, backend, master)
	_, other := startWriter(t, b, backend, master)
	h, caller := newHistory(), decidetest.Team().As(ada)
	var running sync.WaitGroup
	for client := range clients {
		running.Go(func() {
			for range codesBetween {
				r := record{call: call{verb: reveal, by: ada, account: 1}, client: client, began: h.now()}
				code, err := []*vault.Service{one, other}[client%2].Code(t.Context(), caller, r.account)
				if err != nil {
					t.Error(err)
					return
				}
				r.answer = answer{status: http.StatusOK, counter: code.Counter - 1}
				h.add(r)
			}
		})
	}
	running.Wait()
	return h
}

type forgetful struct{}

func (forgetful) Note(eventlog.Link) error { return nil }

// startWriter runs a node's real writer, state and vault in this process.
func startWriter(t *testing.T, b *bus.Bus, backend eventlog.Backend, master keyring.Key) (*writer.Writer, *vault.Service) {
	keyStore, err := keyring.OpenStore(t.Context(), b)
	must(t, err)
	keys, err := keyring.Open(t.Context(), keyStore, []keyring.Key{master})
	must(t, err)
	log, err := eventlog.Open(t.Context(), backend, eventlog.Options{Key: master[:], Shared: true})
	must(t, err)
	store := state.NewStore(log, keys, forgetful{}, preferences.NoPolicy(), clockwork.NewRealClock())
	must(t, store.Rebuild(t.Context()))
	folding, err := workers.New(log, slog.New(slog.DiscardHandler), workers.Worker{Projection: store})
	must(t, err)
	must(t, folding.Start(t.Context()))
	w := writer.New(log, store, keys)
	w.Start()
	t.Cleanup(func() {
		w.Stop()
		must(t, folding.Stop())
	})
	return w, vault.New(w, store, nil, keys, nil, config.Vault{})
}
