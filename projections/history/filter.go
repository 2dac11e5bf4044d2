package history

import (
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// Filter selects a page of events. An event must meet every condition, and a
// zero field sets none.
type Filter struct {
	// Types admits the events of any of these types.
	Types []events.Type
	// Actor admits what this actor did.
	Actor events.Actor
	// User admits the events whose public part names this user.
	User events.UserID
	// Person admits the events that this user did or is named in.
	Person events.UserID
	// Account admits the events whose public part names this account.
	Account events.AccountID
	// Viewer admits what a member may know: the events by or about them, or
	// about accounts that they own, with other people's parts taken out.
	Viewer events.UserID
	// Since and Until are both inclusive.
	Since, Until time.Time

	// Descending puts the newest event first.
	Descending bool
	// After is where the previous page ended, in either order.
	After events.ID
	// Limit is the most events to return. Zero returns them all.
	Limit int
}

// admits checks the conditions on what an event is, and whom it names.
func (f Filter) admits(r events.Recorded) bool {
	subjects := named(r.Event)
	names := func(subject events.Subject) bool { return subject.ID == 0 || slices.Contains(subjects, subject) }
	return (len(f.Types) == 0 || slices.Contains(f.Types, r.Event.Type())) &&
		(f.Actor == "" || f.Actor == r.Actor) &&
		names(f.User.Subject()) && names(f.Account.Subject()) &&
		(names(f.Person.Subject()) || r.Actor == f.Person.Actor())
}
