package app

import (
	"context"
	"sync"

	"go.uber.org/fx"
)

// task is background work. It runs until ctx ends, and only in a server. It
// rides out passing failures itself: an error stops the whole node.
type task func(ctx context.Context) error

func runTasks(lifecycle fx.Lifecycle, d doors, failed failure, all []task) {
	if d.network == nil {
		return
	}
	for _, run := range all {
		lifecycle.Append(inBackground(run, failed))
	}
}

func inBackground(run task, failed failure) fx.Hook {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	return fx.StartStopHook(
		func() {
			running.Go(func() {
				if err := run(ctx); err != nil && ctx.Err() == nil {
					failed.report(err)
				}
			})
		},
		func() {
			cancel()
			running.Wait()
		},
	)
}
