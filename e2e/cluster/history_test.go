package cluster_test

import (
	"math"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/twofold/twofold/events"
)

const checkTimeout = 5 * time.Minute

// record is a call as its client saw it.
type record struct {
	call
	answer
	client       int
	began, ended int64
	// position is where the reply says that the log stood.
	position uint64
	// mayBeStale excuses a query or a refusal, which no commit vouches for.
	mayBeStale bool
}

func (r record) revealed() bool { return r.verb == reveal && r.status == http.StatusOK }

// history is every call that had, or may have had, an effect or an answer.
type history struct {
	start time.Time

	mu      sync.Mutex
	records []record
}

func newHistory() *history { return &history{start: time.Now()} }

func (h *history) now() int64 { return int64(time.Since(h.start)) }

func (h *history) add(r record) {
	r.ended = h.now()
	h.mu.Lock()
	defer h.mu.Unlock()
	h.records = append(h.records, r)
}

func (h *history) count(matches func(record) bool) (n int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, r := range h.records {
		if matches(r) {
			n++
		}
	}
	return n
}

// check is for when every client has stopped.
func (h *history) check() (porcupine.CheckResult, porcupine.LinearizationInfo) {
	var operations []porcupine.Operation
	for _, r := range h.records {
		if r.mayBeStale && (r.isQuery() || r.status == http.StatusForbidden) {
			continue
		}
		if r.status == unknown {
			r.ended = h.settled(r)
		}
		operations = append(operations, porcupine.Operation{ClientId: r.client, Input: r.call, Output: r.answer, Call: r.began, Return: r.ended})
	}
	return porcupine.CheckOperationsVerbose(model, operations, checkTimeout)
}

// settled is when a call of unknown outcome can no longer take effect. That is
// long after its client gave up: only once a later commit has filled the
// position that it expected. This is stricter than leaving it open for ever.
func (h *history) settled(open record) int64 {
	if i := slices.IndexFunc(h.records, func(r record) bool { return r.revealed() && r.began > open.ended }); i >= 0 {
		return h.records[i].ended
	}
	return math.MaxInt64
}

// givenTwice counts the reveals that used a counter again.
func (h *history) givenTwice() int {
	type code struct {
		account events.AccountID
		counter int64
	}
	given := map[code]bool{}
	return h.count(func(r record) bool {
		if !r.revealed() {
			return false
		}
		again := given[code{r.account, r.counter}]
		given[code{r.account, r.counter}] = true
		return again
	})
}
