package migration

import (
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

func TestTheComparisonFindsAnyAccountThatDiffers(t *testing.T) {
	policy, err := preferences.NewPolicy(config.PreferenceVariables{})
	if err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(*events.AccountCreated){
		"nothing": func(*events.AccountCreated) {},
		"secret":  func(e *events.AccountCreated) { e.Private.Secret = "JBSWY3DPEHPK3PXP" },
		"counter": func(e *events.AccountCreated) { e.Private.Counter++ },
		"digits":  func(e *events.AccountCreated) { e.Private.Digits-- },
		"owner":   func(e *events.AccountCreated) { e.Owner++ },
		"ID":      func(e *events.AccountCreated) { e.Account += 100 },
	} {
		plan, err := Prepare(&twofauthtest.NewTeam(t).Installation, Site{Preferences: policy})
		if err != nil {
			t.Fatal(err)
		}
		target := state.New(policy)
		for _, event := range plan.events {
			if created, is := event.(events.AccountCreated); is && created.Account == 3 {
				spoil(&created)
				event = created
			}
			target.Apply(state.Change{Recorded: events.Recorded{Event: event}})
		}
		compared, err := plan.compareCodes(state.Moment{State: target, Now: twofauthtest.Founded})
		if name == "nothing" && compared != 4 || name != "nothing" && (err == nil || !strings.HasSuffix(err.Error(), "[3]")) {
			t.Errorf("with %s spoilt: %d compared, %v", name, compared, err)
		}
	}
}
