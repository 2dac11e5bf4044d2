package settings_test

import (
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/settings"
)

func TestToggleSharing(t *testing.T) {
	team, on := decidetest.Team(), events.SharingToggled{Enabled: true}
	t.Run("an administrator switches it on and off", func(t *testing.T) {
		team.When(decidetest.Ada, settings.ToggleSharing{Enabled: true}).Then(t, on)
		team.And(on).When(decidetest.Ada, settings.ToggleSharing{}).Then(t, events.SharingToggled{})
	})
	t.Run("a switch left as it is records nothing", func(t *testing.T) {
		team.And(on).When(decidetest.Ada, settings.ToggleSharing{Enabled: true}).Then(t)
	})
	t.Run("a member cannot", func(t *testing.T) {
		team.When(decidetest.Bo, settings.ToggleSharing{Enabled: true}).ThenFails(t, state.ErrNotAdmin)
	})
	t.Run("the all-users scope has a switch of its own", func(t *testing.T) {
		team.And(on).When(decidetest.Ada, settings.ToggleAllUsersSharing{Enabled: true}).Then(t, events.AllUsersSharingToggled{Enabled: true})
	})
}
