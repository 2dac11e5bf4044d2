package writer

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/twofold/twofold/platform/datadir"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
)

const appendTimeout = 8 * time.Second

// round makes at most one commit, and returns the jobs that are still waiting.
func (w *Writer) round(ctx context.Context, waiting []*job) []*job {
	waiting = dropOverdue(waiting)
	if err := w.state.Await(ctx, w.log.Known()); err != nil {
		failAll(waiting, err)
		return nil
	}
	var b *batch
	w.state.Read(func(s *state.State) { b = compose(ctx, s, w.keys, w.state.Now(s), waiting) })
	taken, rest := waiting[:len(b.results)], waiting[len(b.results):]

	if len(b.records) == 0 {
		// No append will prove that the state was current, so ask.
		if w.log.Shared() && slices.ContainsFunc(taken, func(j *job) bool { return !j.current }) {
			return w.refresh(ctx, waiting)
		}
		b.answer(taken, b.header.Position-1, nil)
		return rest
	}

	retiredBefore := w.keys.RetiredCount()
	commit, err := w.append(ctx, b)
	switch {
	case errors.Is(err, eventlog.ErrConflict):
		return w.refresh(ctx, waiting)
	case err != nil:
		failAll(taken, refuse(err))
	default:
		err := w.state.FoldOwn(ctx, commit)
		// Only the last job can have changed state, and so have ended a subject.
		b.results[len(taken)-1].retiredKeys = b.header.State && w.keys.RetiredCount() > retiredBefore
		b.answer(taken, b.header.Position, err)
	}
	return rest
}

func dropOverdue(waiting []*job) []*job {
	now := time.Now()
	return slices.DeleteFunc(waiting, func(j *job) bool {
		overdue := j.overdue(now)
		if overdue {
			j.done <- result{err: ErrOverloaded}
		}
		return overdue
	})
}

// refresh learns the head from the store, so that the jobs are decided again.
func (w *Writer) refresh(ctx context.Context, waiting []*job) []*job {
	ctx, cancel := context.WithTimeout(ctx, appendTimeout)
	defer cancel()
	if _, err := w.log.AskHead(ctx); err != nil {
		failAll(waiting, state.ErrUnavailable.Because(err))
		return nil
	}
	for _, j := range waiting {
		j.current = true
	}
	return waiting
}

func (w *Writer) append(ctx context.Context, b *batch) (eventlog.Commit, error) {
	draft, err := w.log.Key().Encode(b.header, b.records)
	if err != nil {
		return eventlog.Commit{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, appendTimeout)
	defer cancel()
	began := time.Now()
	if err = w.log.Append(ctx, draft); err == nil && w.log.Shared() {
		w.turn.won(draft.Position, time.Since(began), time.Now())
	}
	return eventlog.Drafted(b.header, draft), err
}

func refuse(err error) error {
	switch {
	case errors.Is(err, eventlog.ErrOutcomeUnknown):
		return ErrOutcomeUnknown.Because(err)
	case errors.Is(err, eventlog.ErrStoreFull), errors.Is(err, datadir.ErrFull):
		return ErrDiskFull.Because(err)
	}
	return state.ErrUnavailable.Because(err)
}
