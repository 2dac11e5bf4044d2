package sharing

import (
	"context"
	"slices"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/refusal"
)

// A transfer checks a password, so it must not be a fast way to guess one.
const (
	maxAttempts   = 6
	attemptWindow = time.Minute
)

// Attempts limits each user's transfers, across all nodes.
type Attempts struct {
	bucket *ephemeral.Bucket[[]time.Time]
	clock  clockwork.Clock
}

// OpenAttempts opens the shared count.
func OpenAttempts(ctx context.Context, store *ephemeral.Store, clock clockwork.Clock) (*Attempts, error) {
	bucket, err := ephemeral.Open[[]time.Time](ctx, store, "transfers", attemptWindow)
	return &Attempts{bucket: bucket, clock: clock}, err
}

// count notes an attempt, or refuses one too many.
func (a *Attempts) count(ctx context.Context, user events.UserID) error {
	return a.bucket.Update(ctx, user.Subject().String(), func(entry ephemeral.Entry[[]time.Time]) ([]time.Time, error) {
		now := a.clock.Now()
		recent := slices.DeleteFunc(entry.Value, func(at time.Time) bool { return now.Sub(at) >= attemptWindow })
		if len(recent) < maxAttempts {
			return append(recent, now), nil
		}
		tooMany := refusal.Newf(refusal.TooMany, "You can try at most %d transfers a minute. Wait a little.", maxAttempts)
		tooMany.RetryAfter = attemptWindow - now.Sub(recent[0])
		return nil, tooMany
	})
}
