// Package users is the commands and queries about people: registration, roles,
// profiles, passwords, preferences and personal access tokens.
package users

import (
	"github.com/twofold/twofold/platform/password"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Service is safe for concurrent use.
type Service struct {
	writer  *writer.Writer
	state   *state.Store
	history *history.Index
	hasher  *password.Hasher
	setup   Setup
	guard   *throttle.Guard
}

// New returns the service.
func New(w *writer.Writer, store *state.Store, index *history.Index, hasher *password.Hasher, setup Setup, guard *throttle.Guard) *Service {
	return &Service{writer: w, state: store, history: index, hasher: hasher, setup: setup, guard: guard}
}
