package config_test

import (
	"testing"

	"github.com/twofold/twofold/platform/config"
)

func TestTheAPILimitIsOffOnlyWhenAsked(t *testing.T) {
	for _, c := range []struct {
		env  config.Environment
		want int
	}{
		{config.Environment{}, 600},
		{config.Environment{"THROTTLE_API": "60"}, 60},
		{config.Environment{"THROTTLE_API": "0"}, 0},
		{config.Environment{"THROTTLE_API": ""}, 0},
		{config.Environment{"THROTTLE_API": "null"}, 0},
	} {
		if cfg, err := config.Read(c.env); err != nil || cfg.SignIn.Limits.API != c.want {
			t.Errorf("%v: %d, %v; want %d", c.env, cfg.SignIn.Limits.API, err, c.want)
		}
	}
}

func TestHeaderNamesTakeTheCGIForm(t *testing.T) {
	for _, name := range []string{"X-Auth-User", "x-auth-user", "X_AUTH_USER", "HTTP_X_AUTH_USER"} {
		if cfg, err := config.Read(config.Environment{"AUTH_PROXY_HEADER_FOR_USER": name}); err != nil || cfg.SignIn.Proxy.UserHeader != "X-Auth-User" {
			t.Errorf("%s: %q, %v", name, cfg.SignIn.Proxy.UserHeader, err)
		}
	}
}
