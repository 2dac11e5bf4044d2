package audit

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/envelope"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// Page sizes.
const (
	DefaultLimit = 100
	MaxLimit     = 1000
)

// Page is some events, and where the following ones start.
type Page struct {
	Events []envelope.Envelope
	// Next is nil at the end.
	Next *events.ID
}

// Events returns a page of history to an administrator or auditor.
func (s *Service) Events(ctx context.Context, caller state.Caller, filter history.Filter) (Page, error) {
	position, err := state.Query(ctx, s.state, caller, func(m state.Moment) (eventlog.Position, error) {
		return m.Tip.Position, m.RequireAuditor()
	})
	if err != nil {
		return Page{}, err
	}
	limit := filter.Limit
	filter.Limit++ // one more shows whether there is a next page
	found, err := s.history.Events(ctx, position, filter)
	if err != nil || len(found) <= limit {
		return Page{Events: found}, err
	}
	return Page{Events: found[:limit], Next: &found[limit-1].ID}, nil
}
