package passkeys

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// DeletePasskey ends one of the caller's passkeys, if they have it. With the last
// one gone, their password works again.
type DeletePasskey struct{ Reference string }

// Decide answers with a caller whose sign-in outlasts the passkey.
func (c DeletePasskey) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	passkey, exists := own(m, c.Reference)
	if err := requireManager(m); err != nil || !exists {
		return m.Caller, nil, err
	}
	decided := []events.Event{events.PasskeyRevoked{User: m.Me.ID, Passkey: passkey.ID}}
	if len(m.Credentials.Passkeys.Of(m.Me.ID)) == 1 {
		decided = append(decided, m.AllowPassword(m.Me)...)
	}
	if m.Caller.SignIn.Passkey == passkey.ID {
		return m.Caller.Detached(), decided, nil
	}
	return m.Caller, decided, nil
}

// Delete ends the caller's passkey with this [Reference], and the sign-ins made
// with it. To keep this one, give the browser a session for the caller returned.
func (s *Service) Delete(ctx context.Context, caller state.Caller, reference string) (state.Caller, error) {
	return writer.Answer(ctx, s.writer, caller, DeletePasskey{reference})
}
