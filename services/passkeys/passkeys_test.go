package passkeys_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/passkeys"
)

func bosPasskey(id string) events.Event {
	details := events.PasskeyDetails{CredentialID: []byte(id), PasskeyState: events.PasskeyState{BackupEligible: new(true)}}
	return events.PasskeyRegistered{User: decidetest.Bo, Passkey: events.PasskeyID(id), Sealed: events.Seal(details)}
}

func TestSignInWithPasskey(t *testing.T) {
	team, stranger := decidetest.Team().And(bosPasskey("blue")), state.Anonymous(events.Client{})
	use := decidetest.Asking(passkeys.SignInWithPasskey{Passkey: "blue"}, nil)

	t.Run("a passkey without a counter changes no state", func(t *testing.T) {
		team.WhenCalledBy(stranger, use).Then(t, events.SignedIn{User: decidetest.Bo, Method: events.ByPasskey})
	})
	t.Run("it was revoked while its signature was checked", func(t *testing.T) {
		team.And(events.AllPasskeysRevoked{User: decidetest.Bo}).WhenCalledBy(stranger, use).ThenFails(t, passkeys.ErrNotAccepted)
	})
	t.Run("only single sign-on counts now", func(t *testing.T) {
		team.And(events.SettingToggled{Setting: settingsview.UseSSOOnly, Enabled: true}).WhenCalledBy(stranger, use).ThenFails(t, state.ErrSSOOnly)
	})
}

func TestAddPasskey(t *testing.T) {
	team, add := decidetest.Team(), passkeys.AddPasskey{ID: "new", Details: events.PasskeyDetails{CredentialID: []byte("new")}}

	t.Run("not with a token", func(t *testing.T) {
		token := events.TokenIssued{User: decidetest.Bo, Token: "t", ExpiresAt: decidetest.Start.Add(time.Hour)}
		team.And(token).WhenCalledBy(state.Caller{Actor: decidetest.Bo.Actor(), Token: "t"}, add).ThenFails(t, state.ErrSignInRequired)
	})
	t.Run("not behind a proxy", func(t *testing.T) {
		proxied := state.Caller{Actor: decidetest.Bo.Actor(), SignIn: state.SignIn{Method: events.ByProxy}}
		team.WhenCalledBy(proxied, add).ThenFails(t, state.ErrProxySignsIn)
	})
	t.Run("up to the limit", func(t *testing.T) {
		nearlyFull := team
		for i := range passkeys.MaxPasskeys - 1 {
			nearlyFull = nearlyFull.And(bosPasskey(strconv.Itoa(i)))
		}
		nearlyFull.When(decidetest.Bo, add).Then(t, events.PasskeyRegistered{User: decidetest.Bo, Passkey: "new", Sealed: events.Seal(add.Details)})
		nearlyFull.And(bosPasskey("last")).When(decidetest.Bo, add).ThenFails(t, passkeys.ErrTooMany)
	})
}

func TestOnlyAnAdministratorRevokesAllPasskeys(t *testing.T) {
	team, revoke := decidetest.Team().And(bosPasskey("blue")), passkeys.RevokeAllPasskeys{User: decidetest.Bo}
	team.When(decidetest.Cy, revoke).ThenFails(t, state.ErrNotAdmin)
	team.When(decidetest.Ada, revoke).Then(t, events.AllPasskeysRevoked{User: decidetest.Bo})
}
