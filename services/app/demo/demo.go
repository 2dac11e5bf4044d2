// Package demo starts a Twofold with a made-up team and weeks of history, all of
// it produced by real commands.
package demo

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/services/app"
)

// The team signs in many times as the demo starts, and has nothing to protect.
var quickHashing = password.Cost{MemoryKiB: 1 << 10, Passes: 1, Lanes: 1}

// Start starts the app on an empty data folder, and plays the team's past. All
// of the team have the password that it returns, which is new each time.
func Start(ctx context.Context, options app.Options) (running *app.App, teamPassword string, err error) {
	t := newTeam(ctx, time.Now(), "demo-"+strings.ToLower(rand.Text()[:10]))
	options.Clock, options.PasswordCost = t.clock, quickHashing
	options.Extra = append(options.Extra, fx.Populate(&t.users, &t.setup, &t.signIn, &t.settings, &t.vault, &t.sharing, &t.icons, &t.refusals))
	if running, err = app.Start(ctx, options); err != nil {
		return nil, "", err
	}
	t.play(story(t))
	t.clock.catchUp()
	if t.err != nil {
		return nil, "", errors.Join(fmt.Errorf("the demo's history could not be made: %w", t.err), running.Stop(ctx))
	}
	return running, t.password, nil
}
