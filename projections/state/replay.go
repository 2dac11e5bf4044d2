package state

import (
	"context"
	"runtime"
	"time"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
)

// A replay opens commits in runs of about this size, and so holds little more
// than one such run for each processor.
const runBytes = 128 << 10

// Replay folds the state commits anew. Opening their events is most of the
// work, so that is done on every processor while they are checked and folded
// in order.
type Replay struct {
	Log *eventlog.Log
	// Open returns a commit's state events. It is called concurrently.
	Open func(context.Context, eventlog.Commit) ([]Change, error)
	// Folded, if set, hears of each commit once the state reflects it.
	Folded func(Step)
}

// Step is one commit of a replay.
type Step struct {
	Time    time.Time
	Changes []Change
	// Retired are the keys of the subjects that it ended.
	Retired []keyring.ID
}

// opening is a run of commits. Its steps and error may be read once it is done.
type opening struct {
	steps []Step
	err   error
	done  chan struct{}
}

// Into folds the commits up to last into an empty state. Of several faults in
// the log, it returns the first.
func (r Replay) Into(ctx context.Context, s *State, last eventlog.Position) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	openings := make(chan *opening, 2*runtime.GOMAXPROCS(0))
	var tip eventlog.Tip
	var readErr, openErr error
	go func() {
		defer close(openings)
		tip, readErr = r.read(ctx, last, openings)
	}()
	for run := range openings {
		if <-run.done; openErr != nil {
			continue // until the reader has noticed
		}
		if openErr = run.err; openErr != nil {
			cancel()
			continue
		}
		r.fold(s, run.steps)
	}
	if openErr != nil {
		return openErr
	}
	s.Tip = tip
	return readErr
}

func (r Replay) read(ctx context.Context, last eventlog.Position, openings chan<- *opening) (eventlog.Tip, error) {
	var run []eventlog.Commit
	size := 0
	tip, err := r.Log.WalkState(ctx, last, func(commit eventlog.Commit) error {
		if run, size = append(run, commit), size+len(commit.Bytes); size >= runBytes {
			openings <- r.open(ctx, run)
			run, size = make([]eventlog.Commit, 0, len(run)), 0
		}
		return ctx.Err()
	})
	openings <- r.open(ctx, run)
	return tip, err
}

func (r Replay) open(ctx context.Context, run []eventlog.Commit) *opening {
	o := &opening{steps: make([]Step, len(run)), done: make(chan struct{})}
	go func() {
		defer close(o.done)
		for i := 0; i < len(run) && o.err == nil; i++ {
			o.steps[i].Time = run[i].Time
			o.steps[i].Changes, o.err = r.Open(ctx, run[i])
		}
	}()
	return o
}

func (r Replay) fold(s *State, steps []Step) {
	for _, step := range steps {
		if step.Retired = s.Apply(step.Changes...); r.Folded != nil {
			r.Folded(step)
		}
	}
}
