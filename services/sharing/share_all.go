package sharing

import (
	"cmp"
	"context"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ShareWithAll shares an account with every present and future user, in place
// of its named shares. Repeating it only sets the expiry.
type ShareWithAll struct {
	Account events.AccountID
	// ExpiresAt is zero for never.
	ExpiresAt time.Time
}

// Decide implements [writer.Request].
func (c ShareWithAll) Decide(m state.Moment) (Grant, []events.Event, error) {
	if err := cmp.Or(m.RequireUser(), ShareableWithAll(m, c.Account), admit(m, c.Account, checkExpiry(m, c.ExpiresAt))); err != nil {
		return Grant{}, nil, err
	}
	expiry := c.ExpiresAt.UTC()
	share, inForce := allUsersShare(m, c.Account)
	grant := Grant{Shares: Shares{WithAll: true, ExpiresAt: expiry, Zone: zoneOf(m)}, New: !inForce}
	switch {
	case !inForce:
		return grant, []events.Event{events.AllUsersShareGranted{Account: c.Account, Owner: m.Me.ID, ExpiresAt: expiry}}, nil
	case !share.ExpiresAt.Equal(expiry):
		return grant, []events.Event{events.ShareRescheduled{Account: c.Account, ExpiresAt: expiry}}, nil
	}
	return grant, nil, nil
}

// ShareWithAll runs [ShareWithAll].
func (s *Service) ShareWithAll(ctx context.Context, caller state.Caller, share ShareWithAll) (Grant, error) {
	return writer.Answer(ctx, s.writer, caller, share)
}
