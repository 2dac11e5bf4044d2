package history

import (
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
	// Since and Until are both inclusive.
	Since, Until time.Time

	// Descending puts the newest event first.
	Descending bool
	// After is where the previous page ended, in either order.
	After events.ID
	// Limit is the most events to return. Zero returns them all.
	Limit int
}
