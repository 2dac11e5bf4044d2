package icons

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/twofold/twofold/platform/pace"
	"github.com/twofold/twofold/projections/state"
)

const (
	roundEvery = time.Hour
	// The rests are in real time, since they only spare the processor and the log.
	sweepRest = 50 * time.Millisecond
	retryRest = 10 * time.Second
)

// Tidily runs work, and then deletes the pictures of any icons that ended meanwhile.
func (s *Service) Tidily(ctx context.Context, work func() error) error {
	before := s.ended()
	err := work()
	if s.ended() != before {
		ctx = context.WithoutCancel(ctx)
		s.report(ctx, s.sweep(ctx))
	}
	return err
}

// Follow deletes the pictures of icons as they end, on whichever node that
// was decided, until ctx ends.
func (s *Service) Follow(ctx context.Context) error {
	for {
		seen, rest := s.state.Progress().Get(), sweepRest
		if err := s.sweep(ctx); err != nil {
			s.report(ctx, err)
			seen, rest = 0, retryRest
		}
		if err := cmp.Or(pace.Rest(ctx, rest), s.state.Progress().Await(ctx, seen+1)); err != nil {
			return err
		}
	}
}

// MakeRounds calls [Service.Round] at once and then every hour, until ctx ends.
func (s *Service) MakeRounds(ctx context.Context) error {
	pace.Every(ctx, s.clock, roundEvery, func() { s.report(ctx, s.Round(ctx)) })
	return nil
}

// Round ends the icons that no account took up in time, and mends the stores.
func (s *Service) Round(ctx context.Context) error {
	return errors.Join(s.discardUnused(ctx, state.System, UnusedLifetime), s.reconcile(ctx))
}

func (s *Service) report(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		s.log.Warn("the icon stores could not be tidied; Twofold will try again", "cause", err)
	}
}
