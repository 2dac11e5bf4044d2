// Package signin is how people prove who they are with a password, a token or a
// reverse proxy's word, and how any proof is remembered between requests.
package signin

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	hasher *password.Hasher
	guard  *throttle.Guard
	// ballast takes a write that stands in for the record of a failure.
	ballast *ephemeral.Bucket[struct{}]
}

// New returns the service.
func New(ctx context.Context, w *writer.Writer, store *state.Store, shared *ephemeral.Store, hasher *password.Hasher, guard *throttle.Guard) (*Service, error) {
	ballast, err := ephemeral.Open[struct{}](ctx, shared, "ballast", time.Minute)
	return &Service{writer: w, state: store, hasher: hasher, guard: guard, ballast: ballast}, err
}
