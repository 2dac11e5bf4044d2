package state

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/userview"
)

// ErrAdminKnowsPassword refuses an administrator's choice as its own replacement.
// It would pass for the user's, and nothing made under it later would be revoked.
var ErrAdminKnowsPassword = refusal.Field("password", "An administrator chose this password, and knows it. Choose a different one.")

// ChoosePassword returns the events by which a user sets their own password.
// If an administrator knew the old one, whatever was made under it could be
// theirs, and is revoked.
func (m Moment) ChoosePassword(user userview.User, hash string) []events.Event {
	changes := []events.Event{events.PasswordChanged{User: user.ID, Sealed: events.Seal(events.Password{Hash: hash})}}
	if !user.Password.ChosenByAdmin {
		return changes
	}
	if len(m.Credentials.Tokens.Live(user.ID, m.Now)) > 0 {
		changes = append(changes, events.AllTokensRevoked{User: user.ID})
	}
	for _, identity := range m.Credentials.Identities.Of(user.ID) {
		if !identity.Founding {
			changes = append(changes, events.IdentityUnlinked{User: user.ID, Provider: identity.Provider})
		}
	}
	return append(changes, m.RevokePasskeys(user)...)
}
