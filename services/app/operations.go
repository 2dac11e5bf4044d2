package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/roster"
	"github.com/twofold/twofold/services/backups"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/rotation"
)

var operationsModule = fx.Options(
	fx.Provide(roster.Open, rotation.New, backups.New, func(s *icons.Service) backups.Pictures { return s }),
	routes(api.RotationRoutes, api.BackupRoutes),
	fx.Invoke(attend, measureSpine, measureDeliveries, serveMetrics),
)

const leaveTimeout = time.Second

// attend keeps a server on the roster of a shared store.
func attend(lifecycle fx.Lifecycle, d doors, storage *Storage, nodes *roster.Roster, clock clockwork.Clock, failed failure) {
	if d.network == nil || storage.Bus.Embedded() {
		return
	}
	// Entered first: a rotation then either finds this node, or is found by it.
	enter := func(ctx context.Context) error {
		return cmp.Or(nodes.Enter(ctx, storage.Keys.Fingerprints()), storage.Keys.ConfirmMaster(ctx))
	}
	lifecycle.Append(fx.StartStopHook(enter, func(ctx context.Context) {
		ctx, cancel := context.WithTimeout(ctx, leaveTimeout)
		defer cancel()
		_ = nodes.Leave(ctx) // failing that, the entry expires
	}))
	lifecycle.Append(inBackground(func(ctx context.Context) error {
		ticker := clock.NewTicker(roster.Interval)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return nil
			case <-ticker.Chan():
			}
			// Any other failure is an outage, which /ready reports.
			if err := enter(ctx); errors.Is(err, keyring.ErrWrongMaster) {
				return withRemedy(err)
			}
		}
	}, failed))
}
