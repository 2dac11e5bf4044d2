package state

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/userview"
)

// RevokePasskeys returns the events that end all of a user's passkeys and let
// them use their password again. There are none if there is nothing to do.
func (m Moment) RevokePasskeys(user userview.User) (changes []events.Event) {
	if len(m.Credentials.Passkeys.Of(user.ID)) > 0 {
		changes = append(changes, events.AllPasskeysRevoked{User: user.ID})
	}
	return append(changes, m.AllowPassword(user)...)
}

// AllowPassword returns the event that clears useWebauthnOnly, if it is set.
func (m Moment) AllowPassword(user userview.User) []events.Event {
	if !m.PasskeyOnly(user) {
		return nil
	}
	return []events.Event{preferences.UseWebauthnOnly.Event(user.ID, false)}
}

// PasskeyOnly reports whether a user has ruled out signing in with a password.
func (s *State) PasskeyOnly(user userview.User) bool {
	return preferences.UseWebauthnOnly.Of(s.Preferences(user))
}
