package system

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/release"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// attempt is the latest check by any node.
type attempt struct {
	// NotBefore holds the weekly check back.
	NotBefore time.Time `json:"not_before,omitzero"`
	Problem   string    `json:"problem,omitempty"`
	Tag       string    `json:"tag,omitempty"`
	URL       string    `json:"url,omitempty"`
}

const attemptKey = "latest"

// NoteRelease stores the result of a check that worked.
type NoteRelease struct {
	// Newer is "" if the running version is the newest.
	Newer string
}

// Decide implements writer.Command.
func (c NoteRelease) Decide(m state.Moment) ([]events.Event, error) {
	if err := m.RequireAdmin(); err != nil {
		return nil, err
	}
	changes := []events.Event{settingsview.Change(string(settingsview.LastRadarScan), scalar.JSON(m.Now.Unix()))}
	latest := scalar.JSON(false)
	if c.Newer != "" {
		latest = scalar.JSON(c.Newer)
	}
	if !bytes.Equal(latest, m.Settings.Value(settingsview.LatestRelease)) {
		changes = append(changes, settingsview.Change(string(settingsview.LatestRelease), latest))
	}
	return changes, nil
}

// CheckRelease asks the release server now, whether or not weekly checks are on.
// A server that cannot be asked is no error: the result has a Problem, and what
// earlier checks found.
func (s *Service) CheckRelease(ctx context.Context, caller state.Caller) (Release, error) {
	if err := s.needs.State.Check(ctx, caller, state.Moment.RequireAdmin); err != nil {
		return Release{}, err
	}
	found := s.ask(ctx)
	if found.Problem == "" {
		if err := s.needs.Writer.Run(ctx, caller, NoteRelease{Newer: found.Tag}); err != nil {
			return Release{}, err
		}
	}
	if err := s.attempts.Put(ctx, attemptKey, found); err != nil {
		return Release{}, err
	}
	known, err := s.Release(ctx, caller)
	known.Problem = found.Problem // whatever another check has stored since
	return known, err
}

func (s *Service) ask(ctx context.Context) attempt {
	var found attempt
	switch latest, err := s.needs.Releases.Latest(ctx); {
	case errors.Is(err, release.ErrNoRelease):
	case err != nil:
		found.Problem, found.NotBefore = err.Error(), s.needs.Clock.Now().Add(retryInterval)
	case release.Newer(latest.Version, s.needs.Version):
		found.Tag, found.URL = latest.Tag, latest.URL
	}
	return found
}
