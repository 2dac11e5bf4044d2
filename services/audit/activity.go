package audit

import (
	"context"
	"fmt"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// MaxDays is the most days that [Service.Activity] counts.
const MaxDays = 366

// Day is how much happened on one day.
type Day struct {
	// Start is the day's first instant.
	Start  time.Time
	Events int
}

// Activity counts, for an administrator or auditor, the events that a filter
// admits on each of some days in a zone. The last is today, or the day of the
// filter's Until if that is earlier. The filter's cursor and limit are ignored.
func (s *Service) Activity(ctx context.Context, caller state.Caller, filter history.Filter, days int, zone *time.Location) ([]Day, error) {
	head, err := s.admit(ctx, caller)
	if err != nil {
		return nil, err
	}
	if days < 1 || days > MaxDays {
		return nil, refusal.Field("days", fmt.Sprintf("The days field must be a number from 1 to %d.", MaxDays))
	}
	last := head.now
	if !filter.Until.IsZero() && filter.Until.Before(last) {
		last = filter.Until
	}
	year, month, day := last.In(zone).Date()
	starts := make([]time.Time, days)
	for i := range starts {
		starts[i] = time.Date(year, month, day-days+1+i, 0, 0, 0, 0, zone)
	}
	if filter.After = (events.ID{}); filter.Since.Before(starts[0]) {
		filter.Since = starts[0]
	}
	counts, err := s.history.Count(ctx, head.Position, filter, starts)
	if err != nil {
		return nil, err
	}
	counted := make([]Day, days)
	for i := range counted {
		counted[i] = Day{starts[i], counts[i]}
	}
	return counted, nil
}
