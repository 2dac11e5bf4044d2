package config_test

import (
	"testing"

	"github.com/twofold/twofold/platform/config"
)

func TestOnlyADollarWithBracesNamesAVariable(t *testing.T) {
	want := map[string]string{"BARE": "pa$SW0RD$", "QUOTED": "$$1 $HOST", "SINGLE": `\$HOST${HOST}`, "ESCAPED": "$HOST", "BRACED": "example.org/$1"}
	text := "HOST=example.org\nBARE=pa$SW0RD$\nQUOTED=\"$$1 $HOST\"\nSINGLE='\\$HOST${HOST}'\nESCAPED=\"\\$HOST\"\nBRACED=\"${HOST}/$1\"\n"
	for how, path := range saved(t, text) {
		env, err := config.LoadEnvironment(path)
		for name, value := range want {
			if err != nil || env[name] != value {
				t.Errorf("%s: %s is %q, want %q (%v)", how, name, env[name], value, err)
			}
		}
	}
}
