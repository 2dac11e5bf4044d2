// Package app wires Twofold together with fx. The command line and the test
// server both start it; nothing else imports fx.
package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"slices"
	"time"

	"github.com/jonboulle/clockwork"
	"go.uber.org/dig"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/projections/preferences"
)

// Options say what to start.
type Options struct {
	Config  config.Config
	Version Version
	Log     *slog.Logger

	// OperatorSocket, if set, serves operator commands while no server runs:
	// there is no network listener and no background work.
	OperatorSocket net.Listener

	// Clock and PasswordCost default to the real ones.
	Clock        clockwork.Clock
	PasswordCost password.Cost
	// Extra is added to the wiring, such as an fx.Populate.
	Extra []fx.Option
}

// Version is the version of this build.
type Version string

// App is a running Twofold.
type App struct {
	// Site is where to open it.
	Site config.Site
	// Address is where it listens, or nil without a network listener.
	Address net.Addr

	fx      *fx.App
	cleanup cleanup
	failed  failure
}

// failure takes the first fault after which this node must not go on serving.
type failure chan error

func (f failure) report(err error) {
	select {
	case f <- err:
	default:
	}
}

// Start returns once Twofold is serving. Its error is one message for the
// operator, and leaves nothing open.
func Start(ctx context.Context, options Options) (*App, error) {
	a := &App{failed: make(failure, 1)}
	if err := a.start(ctx, options); err != nil {
		return nil, errors.Join(withRemedy(dig.RootCause(err)), a.cleanup.run())
	}
	return a, nil
}

func (a *App) start(ctx context.Context, options Options) error {
	cfg := options.Config
	policy, err := preferences.NewPolicy(cfg.Preferences)
	if err != nil {
		return err
	}
	unlock, err := cfg.Data.Lock()
	if err != nil {
		return err
	}
	a.cleanup.add(unlock)
	doors, err := a.listen(ctx, options)
	if err != nil {
		return err
	}
	storage, err := OpenStorage(ctx, cfg, options.Log)
	if err != nil {
		return err
	}
	a.cleanup.add(storage.Close)

	a.fx = fx.New(
		fx.NopLogger,
		fx.Supply(cfg, cfg.Data, a.Site, options.Version, options.Log, policy, doors, a.failed),
		fx.Supply(storage, storage.Bus, storage.Keys, storage.Log, storage.Witness),
		fx.Supply(password.NewHasher(cmp.Or(options.PasswordCost, password.Recommended))),
		fx.Provide(
			func() context.Context { return ctx },
			func() clockwork.Clock { return cmp.Or(options.Clock, clockwork.NewRealClock()) },
		),
		modules,
		fx.Options(options.Extra...),
	)
	if err := a.fx.Err(); err != nil {
		return err
	}
	return a.fx.Start(ctx)
}

// Failed delivers a fault after which the app should be stopped.
func (a *App) Failed() <-chan error { return a.failed }

const drainTimeout = 20 * time.Second

// Stop answers the requests under way, and closes everything.
func (a *App) Stop(ctx context.Context) error {
	return errors.Join(a.fx.Stop(context.WithoutCancel(ctx)), a.cleanup.run())
}

// cleanup closes things in the reverse of the order in which they were opened.
type cleanup []func() error

func (c *cleanup) add(closer func() error) { *c = append(*c, closer) }

func (c *cleanup) run() (err error) {
	for _, closer := range slices.Backward(*c) {
		if failure := closer(); !errors.Is(failure, net.ErrClosed) {
			err = errors.Join(err, failure)
		}
	}
	*c = nil
	return err
}
