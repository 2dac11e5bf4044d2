package history

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/pace"
)

var (
	// errDamaged means that the file is not a sound index of this log.
	errDamaged  = errors.New("the history index does not match the log")
	errRefilled = errors.New("the history index is whole again")
)

const repairRetry = time.Second

// damaged reports whether err calls for a new file. A full or busy disk does not.
func damaged(err error) bool {
	const primaryCode = 0xff
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		switch failure.Code() & primaryCode {
		case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT:
			return true // the last two are a lost table, and a row that should not be there
		}
	}
	return errors.Is(err, errDamaged)
}

// repair runs a rebuild in the background. A new one cancels the last.
type repair struct {
	mu      sync.Mutex
	cancel  context.CancelFunc
	stopped bool
	running sync.WaitGroup
}

func (r *repair) start(run func(context.Context)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stopped {
		return
	}
	if r.cancel != nil {
		r.cancel()
	}
	var ctx context.Context
	ctx, r.cancel = context.WithCancel(context.Background())
	r.running.Go(func() { run(ctx) })
}

func (r *repair) stop() {
	r.mu.Lock()
	r.stopped = true
	if r.cancel != nil {
		r.cancel()
	}
	r.mu.Unlock()
	r.running.Wait()
}

// replace discards a file in which a query found damage, unless another query
// has done so already. The worker only brings new commits, and on an idle server
// there are none, so the index fetches the old ones itself.
func (x *Index) replace(ctx context.Context, faulty *sql.DB) error {
	defer x.lock()()
	if x.db != faulty {
		return nil
	}
	x.repair.start(x.refill)
	return x.startOver(context.WithoutCancel(ctx))
}

func (x *Index) refill(ctx context.Context) {
	for target := x.log.Known(); ; {
		after, err := x.Resume(ctx)
		if err == nil && after < target {
			err = x.log.Follow(ctx, after, func(commits []eventlog.Stored) error {
				if err := x.Fold(ctx, commits); err != nil || x.folded.Get() < target {
					return err
				}
				return errRefilled
			})
		}
		if err == nil || errors.Is(err, errRefilled) || eventlog.Unreadable(err) {
			return // the worker reports a damaged log, with the next commit
		}
		if pace.Rest(ctx, repairRetry) != nil {
			return
		}
	}
}
