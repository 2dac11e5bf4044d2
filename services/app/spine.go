package app

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/feed"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/health"
	"github.com/twofold/twofold/services/writer"
)

// Short rests let a busy server publish and index many commits at a time.
const (
	feedRest    = 4 * time.Millisecond
	historyRest = 5 * time.Millisecond
	leisure     = 100 * time.Millisecond
)

var spineModule = fx.Options(
	fx.Provide(
		func(w *eventlog.Witness) state.Witness { return w },
		func(dir datadir.Dir, log *eventlog.Log) *history.Index { return history.New(dir.History(), log) },
		state.NewStore,
		feed.New,
		newWorkers,
		writer.New,
		ephemeral.NewStore,
		health.New,
	),
	fx.Invoke(startSpine),
	routes(api.HealthRoutes),
	tasks(finishErasures),
)

func newWorkers(log *eventlog.Log, logger *slog.Logger, failed failure, store *state.Store, index *history.Index, events *feed.Feed) (*workers.Workers, error) {
	// The state never opens an activity commit, so the others meet its types first.
	stopIfNewer := func(err error) {
		if _, newer := errors.AsType[*eventlog.NewerError](err); newer {
			failed.report(err)
		}
	}
	// On a log of its own, the writer has folded each commit already.
	stateRest := historyRest
	if log.Shared() {
		stateRest = 0
	}
	return workers.New(log, logger,
		workers.Worker{Projection: store, Rest: stateRest, Leisure: leisure, OnUnreadable: func(err error) { failed.report(withRemedy(err)) }},
		workers.Worker{Projection: index, Rest: historyRest, Leisure: leisure, OnUnreadable: stopIfNewer},
		workers.Worker{Projection: events, Rest: feedRest, OnUnreadable: stopIfNewer},
	)
}

type spine struct {
	fx.In
	Config  config.Config
	Storage *Storage
	State   *state.Store
	History *history.Index
	Workers *workers.Workers
	Writer  *writer.Writer
	Failed  failure
}

func startSpine(lifecycle fx.Lifecycle, s spine) {
	var shortened bool
	lifecycle.Append(fx.StartHook(func(ctx context.Context) (err error) {
		shortened, err = s.load(ctx)
		return err
	}))
	if s.Storage.Log.Shared() {
		lifecycle.Append(inBackground(s.Storage.Log.Listen, s.Failed))
	}
	lifecycle.Append(fx.StopHook(s.History.Close))
	lifecycle.Append(fx.StartStopHook(s.Workers.Start, s.Workers.Stop))
	lifecycle.Append(fx.StartStopHook(s.Writer.Start, s.Writer.Stop))
	lifecycle.Append(fx.StartHook(func(ctx context.Context) error { return s.recover(ctx, shortened) }))
}
