package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/roster"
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

// requireNoServers refuses to fill a store that is in use.
func requireNoServers(ctx context.Context, b *bus.Bus, data datadir.Dir) error {
	nodes, err := roster.Open(ctx, b, data)
	if err != nil {
		return err
	}
	serving, err := nodes.Others(ctx)
	if len(serving) > 0 {
		return fmt.Errorf("these nodes are serving from the target: %v; stop them first. Nothing was written", serving)
	}
	return err
}
