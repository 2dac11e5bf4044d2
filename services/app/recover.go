package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/salvage"
	"github.com/twofold/twofold/services/writer"
)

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

const erasureRetry = time.Minute

// finishErasures destroys the keys of deletions whose own attempt failed, or
// whose node died.
func finishErasures(keys *keyring.Keyring, clock clockwork.Clock, log *slog.Logger) task {
	return func(ctx context.Context) error {
		pace.Every(ctx, clock, erasureRetry, func() {
			if err := keys.DestroyRetired(ctx); err != nil && ctx.Err() == nil {
				log.Warn("the keys of a deletion are not destroyed yet", "cause", err)
			}
		})
		return nil
	}
}
