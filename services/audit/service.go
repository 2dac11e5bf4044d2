// Package audit answers questions about the past, and proves the answers.
package audit

import (
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
)

// Service is safe for concurrent use.
type Service struct {
	state   *state.Store
	history *history.Index
}

// New returns the service.
func New(store *state.Store, index *history.Index) *Service {
	return &Service{state: store, history: index}
}
