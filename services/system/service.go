// Package system tells administrators about the installation itself: what it
// runs on, how its log is doing, and whether a newer release exists.
package system

import (
	"context"
	"log/slog"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/release"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/workers"
	"github.com/twofold/twofold/services/writer"
)

// Fact is one named line about the environment. It never holds a secret.
type Fact struct{ Name, Value string }

// Needs is what the service works with.
type Needs struct {
	// Version is this build's.
	Version string
	// Environment is what the operator has configured.
	Environment []Fact
	// Backend names the store that holds the log.
	Backend  string
	Releases *release.Checker
	Writer   *writer.Writer
	State    *state.Store
	Workers  *workers.Workers
	Shared   *ephemeral.Store
	Clock    clockwork.Clock
	Log      *slog.Logger
}

// Service is safe for concurrent use.
type Service struct {
	needs    Needs
	attempts *ephemeral.Bucket[attempt]
}

// New returns the service. It makes no request until a check is asked for, or due.
func New(ctx context.Context, needs Needs) (*Service, error) {
	attempts, err := ephemeral.Open[attempt](ctx, needs.Shared, "release_checks", 0)
	if err != nil {
		return nil, err
	}
	return &Service{needs: needs, attempts: attempts}, nil
}
