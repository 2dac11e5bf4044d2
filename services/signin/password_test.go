package signin_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/signin"
)

// These are the changes that can come between checking a password and deciding.
func TestSignInWithPassword(t *testing.T) {
	team, stranger := decidetest.Team(), state.Anonymous(events.Client{})
	bo := decidetest.Asking(signin.SignInWithPassword{User: decidetest.Bo}, nil)
	signedIn := events.SignedIn{User: decidetest.Bo, Method: events.ByPassword}

	t.Run("the password is still the one that matched", func(t *testing.T) {
		team.WhenCalledBy(stranger, bo).Then(t, signedIn)
	})
	t.Run("a weak hash is replaced", func(t *testing.T) {
		upgrade := signin.SignInWithPassword{User: decidetest.Bo, Stronger: "stronger"}
		team.WhenCalledBy(stranger, decidetest.Asking(upgrade, nil)).
			Then(t, signedIn, events.PasswordRehashed{User: decidetest.Bo, Sealed: events.Seal(events.Password{Hash: "stronger"})})
	})
	t.Run("a parallel sign-in has replaced a weak hash", func(t *testing.T) {
		rehashed := events.PasswordRehashed{User: decidetest.Bo, Sealed: events.Seal(events.Password{Hash: "stronger"})}
		team.And(rehashed).WhenCalledBy(stranger, bo).Then(t, signedIn)
	})
	for name, change := range map[string]events.Event{
		"the password was changed": events.PasswordChanged{User: decidetest.Bo, Sealed: events.Seal(events.Password{Hash: "new"})},
		"the user was deleted":     events.UserDeleted{User: decidetest.Bo},
		"only passkeys count now":  preferences.UseWebauthnOnly.Event(decidetest.Bo, true),
	} {
		t.Run(name, func(t *testing.T) {
			team.And(change).WhenCalledBy(stranger, bo).ThenFails(t, signin.ErrWrongCredentials)
		})
	}
	t.Run("only single sign-on counts now", func(t *testing.T) {
		team.And(events.SettingToggled{Setting: settingsview.UseSSOOnly, Enabled: true}).WhenCalledBy(stranger, bo).ThenFails(t, state.ErrSSOOnly)
	})
}
