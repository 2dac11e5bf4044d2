package system

import (
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/platform/ephemeral"
	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
)

const (
	checkInterval = 7 * 24 * time.Hour
	// retryInterval follows a check that failed.
	retryInterval = 24 * time.Hour
	// claimTime keeps other nodes from a check that is under way.
	claimTime = 10 * time.Minute
	// glanceInterval is how often a node sees whether a check is due.
	glanceInterval = 5 * time.Second
)

var errNotDue = errors.New("no check is due")

// Watch checks for a release once a week while checkForUpdate is on, until ctx
// ends. Of all nodes, one makes each check.
func (s *Service) Watch(ctx context.Context) error {
	pace.Every(ctx, s.needs.Clock, glanceInterval, func() {
		if err := s.CheckIfDue(ctx); err != nil && ctx.Err() == nil {
			s.needs.Log.Warn("the check for a new release was interrupted", "cause", err)
		}
	})
	return nil
}

// CheckIfDue is one round of [Service.Watch].
func (s *Service) CheckIfDue(ctx context.Context) error {
	var due bool
	s.needs.State.Read(func(current *state.State) { due = checkDue(current, s.needs.Clock.Now()) })
	if !due {
		return nil
	}
	err := s.attempts.Update(ctx, attemptKey, func(latest ephemeral.Entry[attempt]) (attempt, error) {
		// Asked again at the head of the log: another node may just have finished.
		return state.Query(ctx, s.needs.State, state.System, func(m state.Moment) (attempt, error) {
			if !checkDue(m.State, m.Now) || m.Now.Before(latest.Value.NotBefore) {
				return attempt{}, errNotDue
			}
			latest.Value.NotBefore = m.Now.Add(claimTime)
			return latest.Value, nil
		})
	})
	if errors.Is(err, errNotDue) {
		return nil
	} else if err != nil {
		return err
	}
	known, err := s.CheckRelease(ctx, state.System)
	if known.Problem != "" {
		s.needs.Log.Warn("the check for a new release failed, and will be repeated tomorrow", "cause", known.Problem)
	}
	return err
}

func checkDue(s *state.State, now time.Time) bool {
	return s.Settings.On(settingsview.CheckForUpdate) && now.Sub(lastScan(s)) >= checkInterval
}
