package audit

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// Page sizes.
const (
	defaultLimit = 100
	MaxLimit     = 1000
)

// Scope is how much of history a query covers.
type Scope int

const (
	// Own is what a user did, and what was done to them or to accounts that they
	// own. Other people's parts of those events are left out.
	Own Scope = iota
	// Everything is for administrators and auditors.
	Everything
)

// Page is some events, and where the following ones start.
type Page struct {
	Events []envelope.Envelope
	// Next is nil at the end.
	Next *events.ID
}

// Events returns a page of history. A limit of 0 means defaultLimit.
func (s *Service) Events(ctx context.Context, caller state.Caller, scope Scope, filter history.Filter) (Page, error) {
	position, err := state.Query(ctx, s.state, caller, func(m state.Moment) (eventlog.Position, error) {
		if scope == Everything {
			return m.Tip.Position, m.RequireAuditor()
		}
		filter.Viewer = m.Me.ID
		return m.Tip.Position, m.RequireUser()
	})
	if err != nil {
		return Page{}, err
	}
	limit := min(cmp.Or(max(filter.Limit, 0), defaultLimit), MaxLimit)
	filter.Limit = limit + 1 // one more shows whether there is a next page
	found, err := s.history.Events(ctx, position, filter)
	if err != nil || len(found) <= limit {
		return Page{Events: found}, err
	}
	return Page{Events: found[:limit], Next: &found[limit-1].ID}, nil
}
