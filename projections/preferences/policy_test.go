package preferences_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/projections/preferences"
)

func TestDefaultsAndLocks(t *testing.T) {
	saved := map[string]json.RawMessage{"theme": json.RawMessage(`"light"`)}
	dark, locked := map[string]string{"THEME": "dark"}, map[string]bool{"THEME": true}
	for _, test := range []struct {
		name           string
		variables      config.PreferenceVariables
		unsaved, saved string
	}{
		{"neither", config.PreferenceVariables{}, "system", "light"},
		{"a default yields to a choice", config.PreferenceVariables{Defaults: dark}, "dark", "light"},
		{"a lock freezes a choice", config.PreferenceVariables{Locked: locked}, "system", "light"},
		{"both impose the default", config.PreferenceVariables{Defaults: dark, Locked: locked}, "dark", "dark"},
	} {
		policy, err := preferences.NewPolicy(test.variables)
		if err != nil {
			t.Fatal(err)
		}
		if unsaved, saved := preferences.Theme.Of(policy.For(nil)), preferences.Theme.Of(policy.For(saved)); unsaved != test.unsaved || saved != test.saved {
			t.Errorf("%s: %s without a choice, and %s with one", test.name, unsaved, saved)
		}
	}
}

func TestVariablesAreTypedAndSomePreferencesAreExempt(t *testing.T) {
	policy, err := preferences.NewPolicy(config.PreferenceVariables{
		Defaults: map[string]string{"REVEAL_DOTTED_OTP": "true", "AUTO_SAVE_QRCODED_ACCOUNT": "1", "KICK_USER_AFTER": "5", "ACTIVE_GROUP": "3", "SORT_ORDER": "desc"},
		Locked:   map[string]bool{"KICK_USER_AFTER": true, "ACTIVE_GROUP": true, "SORT_ORDER": true, "USE_WEBAUTHN_ONLY": true},
	})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"revealDottedOTP": "true false", "AutoSaveQrcodedAccount": "true false", "kickUserAfter": "5 true",
		"activeGroup": "0 false", "sortOrder": `"desc" false`, "useWebauthnOnly": "false false", "iconPack": "null false",
	} {
		entry, _ := policy.For(nil).Entry(name)
		if got := fmt.Sprintf("%s %v", entry.Value, entry.Locked); got != want {
			t.Errorf("%s's value and lock are %s, want %s", name, got, want)
		}
	}
}
