package demo

import (
	"cmp"
	"context"
	"math/rand/v2"
	"time"

	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/settings"
	"github.com/twofold/twofold/services/sharing"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/users"
	"github.com/twofold/twofold/services/vault"
)

const (
	day = 24 * time.Hour
	// The story starts this many days ago.
	firstDay = 41
)

// team acts through the services. It keeps the first error, and stops after that day.
type team struct {
	ctx      context.Context
	clock    *clock
	began    time.Time
	chance   *rand.Rand
	password string
	present  []*person
	err      error

	users    *users.Service
	setup    users.Setup
	signIn   *signin.Service
	settings *settings.Service
	vault    *vault.Service
	sharing  *sharing.Service
	icons    *icons.Service
	refusals *audit.Refusals
}

func newTeam(ctx context.Context, now time.Time, password string) *team {
	t := &team{ctx: ctx, began: now, password: password, chance: rand.New(rand.NewPCG(2, 2))} //nolint:gosec // it only varies the story
	t.clock = newClock(t.midnight(firstDay))
	return t
}

func (t *team) midnight(daysAgo int) time.Time {
	return t.began.UTC().Truncate(day).AddDate(0, 0, -daysAgo)
}

// did notes how a command went, and lets up to two minutes pass.
func (t *team) did(err error) {
	t.err = cmp.Or(t.err, err)
	t.pass(2 * time.Minute)
}

// pass lets some time go by, but never beyond the present.
func (t *team) pass(atMost time.Duration) {
	if next := t.clock.Now().Add(time.Second + time.Duration(t.chance.Int64N(int64(atMost)))); next.Before(t.began) {
		t.clock.advanceTo(next)
	}
}

// play goes through the days. Each has its everyday work, and then its scene.
func (t *team) play(scenes map[int]func()) {
	for daysAgo := firstDay; daysAgo >= 0 && t.err == nil; daysAgo-- {
		if daysAgo > 0 {
			t.clock.advanceTo(t.midnight(daysAgo).Add(8 * time.Hour))
			t.work()
		} else {
			t.clock.advanceTo(t.began.Add(-time.Hour))
		}
		if scene := scenes[daysAgo]; scene != nil {
			t.pass(20 * time.Minute)
			scene()
		}
	}
}

// work has most people fetch a few codes on a weekday, and few at the weekend.
func (t *team) work() {
	share := 0.75
	if weekday := t.clock.Now().Weekday(); weekday == time.Saturday || weekday == time.Sunday {
		share = 0.15
	}
	for _, p := range t.present {
		if t.pass(90 * time.Minute); t.chance.Float64() >= share {
			continue
		}
		accounts, err := t.vault.List(t.ctx, p.signedIn(), vault.ListAccounts{})
		t.did(err)
		for range min(len(accounts), 1+t.chance.IntN(3)) {
			t.pass(15 * time.Minute)
			p.getsCode(accounts[t.chance.IntN(len(accounts))].ID)
		}
	}
}
