package system

import (
	"context"
	"time"

	"github.com/twofold/twofold/platform/release"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

// Release is what is known of newer versions.
type Release struct {
	// Running is this build's version.
	Running string
	// Development means that this build descends from no release, so none is newer.
	Development bool
	// Newer is the tag of a newer stable release, or "". URL is its page, if known.
	Newer, URL string
	// CheckedAt is the time of the last check that worked, or zero.
	CheckedAt time.Time
	// Problem is why the latest check failed, or "".
	Problem string
}

func lastScan(s *state.State) time.Time {
	if seconds, _ := scalar.Int(s.Settings.Value(settingsview.LastRadarScan)); seconds > 0 {
		return time.Unix(seconds, 0).UTC()
	}
	return time.Time{}
}

// newer compares again, because the stored tag outlives an upgrade.
func (s *Service) newer(m state.Moment) string {
	if tag := m.Settings.Text(settingsview.LatestRelease); release.Newer(tag, s.needs.Version) {
		return tag
	}
	return ""
}

// NewerRelease gives an administrator the tag of a newer release that a check has
// found, and anyone else "". It is cheap enough for every page.
func (s *Service) NewerRelease(ctx context.Context, caller state.Caller) (string, error) {
	return state.Query(ctx, s.needs.State, caller, func(m state.Moment) (string, error) {
		if !m.Me.Admin {
			return "", nil
		}
		return s.newer(m), nil
	})
}

// Release tells an administrator what the checks so far have found.
func (s *Service) Release(ctx context.Context, caller state.Caller) (Release, error) {
	known, err := state.Query(ctx, s.needs.State, caller, func(m state.Moment) (Release, error) {
		return Release{Running: s.needs.Version, Development: release.IsDevelopment(s.needs.Version), Newer: s.newer(m), CheckedAt: lastScan(m.State)}, m.RequireAdmin()
	})
	if err != nil {
		return Release{}, err
	}
	latest, err := s.attempts.Get(ctx, attemptKey)
	if known.Problem = latest.Value.Problem; latest.Value.Tag == known.Newer {
		known.URL = latest.Value.URL
	}
	return known, err
}
