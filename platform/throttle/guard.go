package throttle

import (
	"context"
	"strings"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/ephemeral"
)

const leastAttempts = 10

// Guard limits sign-ins and guesses at passwords, on all nodes at once. It is
// safe for concurrent use.
type Guard struct {
	windows *ephemeral.Bucket[window]
	clock   clockwork.Clock
	guesses int
}

// OpenGuard returns a guard that allows so many wrong guesses a minute, and
// twice as many attempts from one address, but at least ten. Zero allows any.
func OpenGuard(ctx context.Context, store *ephemeral.Store, clock clockwork.Clock, guesses int) (*Guard, error) {
	windows, err := ephemeral.Open[window](ctx, store, "lockouts", period)
	return &Guard{windows: windows, clock: clock, guesses: guesses}, err
}

func (g *Guard) off() bool { return g.guesses == 0 }

// Attempt counts an attempt of any kind to get in from an address, or returns an
// [*Exceeded].
func (g *Guard) Attempt(ctx context.Context, address string) error {
	if g.off() {
		return nil
	}
	return g.Spend(ctx, "address "+Network(address), max(2*g.guesses, leastAttempts), "attempts to sign in")
}

// Login is [Guard.Attempt] and then [Guard.Guess], for one email from one
// address. It does not matter whether anyone has that email.
func (g *Guard) Login(ctx context.Context, address, email string, check func() error) error {
	if err := g.Attempt(ctx, address); err != nil {
		return err
	}
	return g.Guess(ctx, "login "+Network(address)+" "+strings.ToLower(strings.TrimSpace(email)), check)
}

// Guess runs check, unless its target is locked. A guess counts as wrong before
// it is checked, so that parallel ones cannot slip through; a right one clears
// the count.
func (g *Guard) Guess(ctx context.Context, target string, check func() error) error {
	if g.off() {
		return check()
	}
	key := "guess " + target
	if err := g.Spend(ctx, key, g.guesses, "failed attempts"); err != nil {
		return err
	}
	if err := check(); err != nil {
		return err
	}
	_ = g.windows.Put(ctx, key, window{}) // a count left behind ends within the minute
	return nil
}

// Spend counts one call under a key, even if guesses are not limited, or returns an
// [*Exceeded] that says there were too many of what.
func (g *Guard) Spend(ctx context.Context, key string, limit int, what string) error {
	return g.windows.Update(ctx, key, func(entry ephemeral.Entry[window]) (window, error) {
		return entry.Value.spend(g.clock.Now(), limit, what)
	})
}
