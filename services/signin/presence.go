package signin

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

const (
	// VisitInterval is the least time between two recorded visits of one browser.
	VisitInterval = 15 * time.Minute
	// activityStep spares the store a write for every request. The idle lock may
	// come this much early.
	activityStep = 5 * time.Second
)

// presence is when a browser was last here.
type presence struct {
	Active time.Time `json:"active"`
	// Recorded is when the log last heard of it.
	Recorded time.Time `json:"recorded"`
}

func presentAt(now time.Time) presence { return presence{Active: now, Recorded: now} }

func (p presence) current(now time.Time) bool { return now.Sub(p.Active) < activityStep }

// renewed returns the presence after a request, and whether that is a visit to record.
func (p presence) renewed(now time.Time) (presence, bool) {
	if now.Sub(p.Recorded) >= VisitInterval {
		return presentAt(now), true
	}
	return presence{Active: now, Recorded: p.Recorded}, false
}

// noteVisit does its best: a full disk must not keep people from reading.
func noteVisit(ctx context.Context, w *writer.Writer, caller state.Caller) {
	user, _ := caller.Actor.User()
	_ = w.Run(ctx, caller, writer.Record{events.UserVisited{User: user}})
}
