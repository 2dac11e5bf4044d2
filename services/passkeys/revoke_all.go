package passkeys

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// RevokeAllPasskeys is an administrator ending every passkey of a user, whose
// password then works again.
type RevokeAllPasskeys struct{ User events.UserID }

// Decide implements writer.Command.
func (c RevokeAllPasskeys) Decide(m state.Moment) ([]events.Event, error) {
	user, err := m.Administer(c.User)
	if err != nil {
		return nil, err
	}
	return m.RevokePasskeys(user), nil
}

// RevokeAll ends every passkey of a user, and the sign-ins made with them.
func (s *Service) RevokeAll(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.writer.Run(ctx, caller, RevokeAllPasskeys{user})
}
