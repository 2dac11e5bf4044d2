package history

import (
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
)

// visitorOf returns the user whom an event shows at a browser. Calls with a
// token are not visits.
func visitorOf(event events.Event) (events.UserID, bool) {
	switch e := event.(type) {
	case events.SignedIn:
		return e.User, true
	case events.UserVisited:
		return e.User, true
	case events.SignedOut:
		return e.User, true
	}
	return 0, false
}

// LastVisits returns when each user with an ID from first to last was last
// seen. Those who never came are left out.
func (x *Index) LastVisits(ctx context.Context, atLeast eventlog.Position, first, last events.UserID) (map[events.UserID]time.Time, error) {
	return read(ctx, x, atLeast, func(r reader) (map[events.UserID]time.Time, error) {
		visits := map[events.UserID]time.Time{}
		var user events.UserID
		var micros int64
		return visits, r.each(`SELECT user, time FROM visits WHERE user BETWEEN ? AND ?`, []any{first, last}, []any{&user, &micros}, func() error {
			visits[user] = time.UnixMicro(micros).UTC()
			return nil
		})
	})
}
