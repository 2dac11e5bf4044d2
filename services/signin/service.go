// Package signin is how people prove who they are, and how that proof is
// remembered between requests.
package signin

import (
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer *writer.Writer
	state  *state.Store
	hasher *password.Hasher
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, hasher *password.Hasher) *Service {
	return &Service{writer: w, state: store, hasher: hasher}
}
