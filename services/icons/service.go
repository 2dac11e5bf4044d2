// Package icons is the commands and queries about icons, and keeps their
// pictures in step with the log.
//
// An icon is recorded before its picture is written, and its name is told only
// after. So whatever a store holds and the log does not know of can always be
// deleted, on any node, and a crash leaves at worst an unused icon, which expires.
package icons

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"
	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Stores say where pictures are kept.
type Stores struct {
	Folder  iconstore.Folder
	Objects *iconstore.Objects
	// Shared means that there may be other nodes. Pictures then live in the
	// object store, whatever storeIconsInDatabase says.
	Shared bool
	// Quota is how many bytes each user's icons may take up.
	Quota int64
}

// Service is safe for concurrent use.
type Service struct {
	writer  *writer.Writer
	state   *state.Store
	stores  Stores
	listing iconstore.Listing
	sources Sources
	clock   clockwork.Clock
	log     *slog.Logger

	// switching is held by a switch of stores, and shared by whatever writes
	// to or deletes from them. A lock will do, because only a lone node switches.
	switching sync.RWMutex

	sweeping sync.Mutex
	swept    uint64 // how many icons had ended by the last sweep

	lookupFailures rate.Sometimes
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, stores Stores, sources Sources, clock clockwork.Clock, log *slog.Logger) *Service {
	return &Service{
		writer: w, state: store, stores: stores, listing: iconstore.Listing{Folder: stores.Folder}, sources: sources, clock: clock, log: log,
		lookupFailures: rate.Sometimes{Interval: time.Minute},
	}
}

// inObjects reports whether the object store is the pictures' home, and the
// folder only a cache.
func (s *Service) inObjects(now *state.State) bool {
	return s.stores.Shared || now.Settings.On(settingsview.StoreIconsInDatabase)
}

// concurrency lets writes share an fsync, and downloads share their wait.
const concurrency = 8

// inParallel calls do for 0 to count-1, until one fails.
func inParallel(ctx context.Context, count int, do func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(concurrency)
	for i := range count {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return do(ctx, i)
		})
	}
	return group.Wait()
}
