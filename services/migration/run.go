package migration

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Target is an instance that no server is serving.
type Target struct {
	Writer *writer.Writer
	State  *state.Store
	// StorePicture puts an icon's picture where servers will look for it.
	StorePicture func(ctx context.Context, file events.IconFile, picture []byte) error
	// Silence keeps mail and webhooks from all that the log holds.
	Silence func(ctx context.Context) error
}

// Run records the plan, and compares every account's code with its source's. Once
// it has begun, a failure leaves the instance unfinished: no server starts on it,
// and running a plan of the same installation carries on.
func (p *Plan) Run(ctx context.Context, target Target) (Report, error) {
	recorded, err := writer.Answer(ctx, target.Writer, state.Operator, begin{p.digest})
	if err != nil {
		return Report{}, err
	}
	report := p.Report
	if report.CodesCompared, err = p.complete(ctx, target, recorded); err != nil {
		return Report{}, fmt.Errorf("the migration is unfinished: %w. No server will start on the target; run this again, and it will carry on", err)
	}
	return report, nil
}

func (p *Plan) complete(ctx context.Context, target Target, recorded int) (compared int, err error) {
	for recorded < len(p.events) {
		next := oneCommit(p.events[recorded:])
		if err := target.Writer.Run(ctx, state.Operator, proceed{recorded, next}); err != nil {
			return 0, err
		}
		recorded += len(next)
	}
	if err := p.storePictures(ctx, target); err != nil {
		return 0, fmt.Errorf("storing the icons: %w", err)
	}
	if compared, err = state.Query(ctx, target.State, state.Operator, p.compareCodes); err != nil {
		return 0, err
	}
	if err := target.Silence(ctx); err != nil {
		return 0, err
	}
	return compared, target.Writer.Run(ctx, state.Operator, proceed{recorded, []events.Event{p.finish()}})
}

// oneCommit returns as many of the first events as fit in a commit.
func oneCommit(planned []events.Event) []events.Event {
	size := 0
	for i, event := range planned {
		public, private, _ := events.Marshal(event) // sealing the plan has shown that it encodes
		if size += recordSize(public, private); size > eventlog.MaxRecordBytes && i > 0 {
			return planned[:i]
		}
	}
	return planned
}

// storePictures takes names and keys from the state, since an earlier run may have chosen them.
func (p *Plan) storePictures(ctx context.Context, target Target) error {
	icons, err := state.Query(ctx, target.State, state.Operator, func(m state.Moment) ([]iconview.Icon, error) {
		return slices.Collect(m.Icons.All()), nil
	})
	if err != nil {
		return err
	}
	for _, icon := range icons {
		if err := cmp.Or(ctx.Err(), target.StorePicture(ctx, icon.IconFile, p.pictures[icon.ID])); err != nil {
			return err
		}
	}
	return nil
}
