package audit

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"
	"golang.org/x/time/rate"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// One user's refusals are recorded in a burst, and then one a minute. One action
// gets only part of the burst, so that repeating it cannot hide the others.
const (
	refusalBurst      = 100
	refusalBurstOfOne = 20
	refusalInterval   = time.Minute
)

// Refusals records what signed-in users were refused.
type Refusals struct {
	writer *writer.Writer
	clock  clockwork.Clock
	logger *slog.Logger

	mu         sync.Mutex
	allowances map[events.Actor]*allowance
}

type allowance struct {
	all      *rate.Limiter
	byAction map[events.Action]*rate.Limiter
	omitted  int
}

// NewRefusals returns the recorder. Its limits are each node's own.
func NewRefusals(w *writer.Writer, clock clockwork.Clock, logger *slog.Logger) *Refusals {
	return &Refusals{writer: w, clock: clock, logger: logger, allowances: map[events.Actor]*allowance{}}
}

// Record returns once a refusal is on disk, or counted towards the next one.
// Callers who are not users are ignored: anyone could be any number of them.
func (r *Refusals) Record(ctx context.Context, caller state.Caller, denied events.AccessDenied) {
	if _, isUser := caller.Actor.User(); !isUser {
		return
	}
	var allowed bool
	if denied.Omitted, allowed = r.allow(caller.Actor, denied.Action); !allowed {
		return
	}
	// Hanging up must not be a way to go unrecorded.
	if err := r.writer.Run(context.WithoutCancel(ctx), caller, writer.Record{denied}); err != nil {
		r.logger.Warn("a refusal could not be recorded", "action", denied.Action, "cause", err)
		r.mu.Lock()
		defer r.mu.Unlock()
		r.allowances[caller.Actor].omitted += denied.Omitted + 1
	}
}

func (r *Refusals) allow(actor events.Actor, action events.Action) (omitted int, allowed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	a := r.allowances[actor]
	if a == nil {
		a = &allowance{all: rate.NewLimiter(rate.Every(refusalInterval), refusalBurst), byAction: map[events.Action]*rate.Limiter{}}
		r.allowances[actor] = a
	}
	if a.byAction[action] == nil {
		a.byAction[action] = rate.NewLimiter(rate.Every(refusalInterval), refusalBurstOfOne)
	}
	if now := r.clock.Now(); !a.byAction[action].AllowN(now, 1) || !a.all.AllowN(now, 1) {
		a.omitted++
		return 0, false
	}
	omitted, a.omitted = a.omitted, 0
	return omitted, true
}
