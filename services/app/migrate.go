package app

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/url"
	"slices"
	"sync"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/migration"
	"github.com/twofold/twofold/services/writer"
)

var migrationModule = fx.Invoke(refuseUnfinishedMigration)

// migrating is in the graph only while [Migrate] runs.
type migrating bool

type migrationGuard struct {
	fx.In
	State     *state.Store
	Migrating migrating `optional:"true"`
}

func refuseUnfinishedMigration(lifecycle fx.Lifecycle, g migrationGuard) {
	lifecycle.Append(fx.StartHook(func() (err error) {
		g.State.Read(func(loaded *state.State) {
			if loaded.Migration.Unfinished && !bool(g.Migrating) {
				err = migration.ErrUnfinished
			}
		})
		return err
	}))
}

// PlanMigration plans how an instance with this configuration would take over an
// installation. It opens nothing.
func PlanMigration(cfg config.Config, source *twofauth.Installation) (*migration.Plan, error) {
	policy, err := preferences.NewPolicy(cfg.Preferences)
	if err != nil {
		return nil, err
	}
	origin, err := url.Parse(cfg.Site.Origin)
	if err != nil {
		return nil, err
	}
	return migration.Prepare(source, migration.Site{Preferences: policy, PasskeyHost: cmp.Or(cfg.SignIn.WebAuthn.ID, origin.Hostname(), "localhost")})
}

// Migrate runs a plan on an empty instance, which serves nobody meanwhile.
func Migrate(ctx context.Context, options Options, plan *migration.Plan) (report migration.Report, err error) {
	var target migrationTarget
	options.OperatorSocket = newClosedDoor()
	options.Extra = append(slices.Clone(options.Extra), fx.Supply(migrating(true)), fx.Populate(&target))
	running, err := Start(ctx, options)
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, running.Stop(ctx)) }()
	if err := requireNoServers(ctx, target.Storage.Bus, options.Config.Data); err != nil {
		return report, err
	}
	return plan.Run(ctx, migration.Target{Writer: target.Writer, State: target.State, StorePicture: target.storePicture, Silence: target.silence})
}

type migrationTarget struct {
	fx.In
	Storage *Storage
	Writer  *writer.Writer
	State   *state.Store
	Shared  *ephemeral.Store
	Icons   icons.Stores
}

func (t migrationTarget) storePicture(ctx context.Context, file events.IconFile, picture []byte) error {
	var inObjects bool
	t.State.Read(func(now *state.State) { inObjects = now.Settings.On(settingsview.StoreIconsInDatabase) })
	if inObjects || t.Icons.Shared {
		return t.Icons.Objects.Write(ctx, file, picture)
	}
	return t.Icons.Folder.Write(file, picture)
}

func (t migrationTarget) silence(ctx context.Context) error {
	return durable.SkipToHead(ctx, t.Shared, t.Storage.Log)
}

// closedDoor is a listener that nobody can reach.
type closedDoor struct {
	closed <-chan struct{}
	close  func()
}

func newClosedDoor() closedDoor {
	closed := make(chan struct{})
	return closedDoor{closed, sync.OnceFunc(func() { close(closed) })}
}

func (d closedDoor) Accept() (net.Conn, error) { <-d.closed; return nil, net.ErrClosed }
func (d closedDoor) Close() error              { d.close(); return nil }
func (closedDoor) Addr() net.Addr              { return &net.UnixAddr{Net: "unix"} }
