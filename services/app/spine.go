package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/projections/feed"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/edge/api"
	"github.com/twofold/twofold/services/health"
	"github.com/twofold/twofold/services/salvage"
	"github.com/twofold/twofold/services/writer"
)

// Short rests let a busy server publish and index many commits at a time.
const (
	feedRest    = 2 * time.Millisecond
	historyRest = 10 * time.Millisecond

	erasureRetry = time.Minute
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
		workers.Worker{Projection: store, Rest: stateRest, OnUnreadable: func(err error) { failed.report(withRemedy(err)) }},
		workers.Worker{Projection: index, Rest: historyRest, OnUnreadable: stopIfNewer},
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

// load replays the state commits. It reports whether the log has been cut short
// and the operator has accepted that.
func (s spine) load(ctx context.Context) (shortened bool, err error) {
	err = s.Storage.Witness.Confirm(ctx, s.Storage.Log)
	loss, shortened := errors.AsType[*eventlog.ShortenedError](err)
	if err != nil && (!shortened || int(loss.Head) != s.Config.Storage.AcceptHead) { //nolint:gosec // positions have 47 bits
		return false, err
	}
	if err := s.State.Rebuild(ctx); err != nil || shortened {
		return shortened, err
	}
	s.State.Read(func(loaded *state.State) { err = s.Storage.Witness.Note(loaded.Tip.Link) })
	return false, err
}

// recover finishes what a crash, a restore or an accepted loss has left undone.
func (s spine) recover(ctx context.Context, shortened bool) error {
	subjects, err := s.State.Keyless(ctx)
	if err != nil {
		return err
	}
	keyless := salvage.Keyless(subjects)
	if len(keyless) > 0 && keyless.Code() != s.Config.Storage.AcceptLostKeys {
		return keyless.Refusal()
	}
	if shortened {
		err = s.Writer.Run(ctx, state.Operator, writer.Record{events.InstanceRestored{}})
	} else if restored := s.Storage.restored; restored != nil {
		err = s.Writer.Run(ctx, state.Operator, salvage.AfterRestore{Head: restored.Head})
	}
	if err == nil {
		err = keyless.Bury(ctx, s.Writer)
	}
	if err != nil {
		return err
	}
	return cmp.Or(rememberBackEnd(s.Config), s.Storage.Keys.DestroyRetired(ctx))
}

// finishErasures destroys the keys of deletions whose own attempt failed, or
// whose node died.
func finishErasures(keys *keyring.Keyring, clock clockwork.Clock, log *slog.Logger) task {
	return func(ctx context.Context) error {
		for {
			select {
			case <-ctx.Done():
				return nil
			case <-clock.After(erasureRetry):
			}
			if err := keys.DestroyRetired(ctx); err != nil && ctx.Err() == nil {
				log.Warn("the keys of a deletion are not destroyed yet", "cause", err)
			}
		}
	}
}
