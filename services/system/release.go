package system

import (
	"bytes"
	"context"
	"encoding/json"
	"time"

	"github.com/twofold/twofold/events"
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
	changes := []events.Event{setting(settingsview.LastRadarScan, scalar.JSON(m.Now.Unix()))}
	latest := scalar.JSON(false)
	if c.Newer != "" {
		latest = scalar.JSON(c.Newer)
	}
	if !bytes.Equal(latest, m.Settings.Value(settingsview.LatestRelease)) {
		changes = append(changes, setting(settingsview.LatestRelease, latest))
	}
	return changes, nil
}

func setting(name events.Setting, value json.RawMessage) events.Event {
	return events.SettingChanged{Setting: name, Sealed: events.Seal(events.NamedValue{Name: string(name), Value: value})}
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
	case err == release.ErrNoRelease: //nolint:errorlint // bare, it is an answer with only pre-releases; wrapped, a 404 that may be a wrong URL
	case err != nil:
		found.Problem, found.NotBefore = err.Error(), s.needs.Clock.Now().Add(retryInterval)
	case release.Newer(latest.Version, s.needs.Version):
		found.Tag, found.URL = latest.Tag, latest.URL
	}
	return found
}
