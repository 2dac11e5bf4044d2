package singlesignon_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/singlesignon"
)

func TestFollowGroup(t *testing.T) {
	team, provider := decidetest.Team(), state.Caller{Actor: events.SSO}
	promote, demote := singlesignon.FollowGroup{User: decidetest.Bo, Admin: true}, singlesignon.FollowGroup{User: decidetest.Ada}

	t.Run("the provider promotes and demotes", func(t *testing.T) {
		team.WhenCalledBy(provider, promote).Then(t, events.UserPromoted{User: decidetest.Bo})
		team.And(events.UserPromoted{User: decidetest.Bo}).WhenCalledBy(provider, demote).Then(t, events.UserDemoted{User: decidetest.Ada})
	})
	t.Run("never the last administrator", func(t *testing.T) { team.WhenCalledBy(provider, demote).Then(t) })
	t.Run("nobody else speaks for it", func(t *testing.T) { team.When(decidetest.Bo, promote).ThenFails(t, state.ErrNotOperator) })
}

func TestSSOSwitchedOffWhileTheProviderAnswered(t *testing.T) {
	off := decidetest.Team().And(events.SettingToggled{Setting: settingsview.EnableSSO})
	signIn := singlesignon.SignInWithIdentity{Identity: sso.Identity{Provider: sso.OpenID, Subject: "7"}}
	off.WhenCalledBy(state.Anonymous(events.Client{}), decidetest.Asking(signIn, nil)).ThenFails(t, singlesignon.ErrDisabled)
	off.When(decidetest.Bo, singlesignon.LinkIdentity{Provider: events.OpenID, Subject: "7"}).ThenFails(t, singlesignon.ErrDisabled)
}
