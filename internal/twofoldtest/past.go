package twofoldtest

import (
	"context"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/projections/state"
)

// Replayed folds the log anew up to a position, leaving the live state alone.
func (s *Server) Replayed(last eventlog.Position) *state.State {
	s.T.Helper()
	open := func(ctx context.Context, commit eventlog.Commit) ([]state.Change, error) {
		return state.Changes(ctx, s.Storage.Keys, commit)
	}
	past := state.New(preferences.NoPolicy())
	if err := (state.Replay{Log: s.Storage.Log, Open: open}).Into(s.T.Context(), past, last); err != nil {
		s.T.Fatal(err)
	}
	return past
}
