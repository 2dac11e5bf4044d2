package eventlog

import (
	"context"
	"errors"
)

// Extend opens a commit, and checks its MAC and that it follows tip.
func (l *Log) Extend(tip Tip, stored Stored) (Commit, error) {
	commit, err := l.options.Key.Open(stored)
	if err != nil {
		return Commit{}, err
	}
	return commit, tip.Check(commit)
}

// Walk visits every commit from the first to last, checking each MAC and link,
// and returns the tip that it reached.
func (l *Log) Walk(ctx context.Context, last Position, visit func(Commit) error) (tip Tip, err error) {
	err = l.ReadAll(ctx, 1, last, func(stored Stored) error {
		commit, err := l.Extend(tip, stored)
		if err != nil {
			return err
		}
		tip = commit.Tip()
		return visit(commit)
	})
	return tip, err
}

// WalkState visits the state commits up to last, checking each MAC and that
// none is missing, and returns the tip at last.
func (l *Log) WalkState(ctx context.Context, last Position, visit func(Commit) error) (Tip, error) {
	tip, err := l.walkState(ctx, last, visit)
	if damage, found := errors.AsType[*DamageError](err); found && damage.Position > 0 {
		// It may begin sooner, among the commits that were passed over.
		if _, sooner := l.Walk(ctx, damage.Position-1, func(Commit) error { return nil }); Unreadable(sooner) {
			return Tip{}, sooner
		}
	}
	return tip, err
}

func (l *Log) walkState(ctx context.Context, last Position, visit func(Commit) error) (tip Tip, err error) {
	if last == 0 {
		return Tip{}, nil
	}
	err = l.backend.ReadState(ctx, last, func(stored Stored) error {
		commit, err := l.options.Key.Open(stored)
		if err != nil || !commit.State {
			return err
		}
		if err := tip.CheckState(commit); err != nil {
			return err
		}
		tip = commit.Tip()
		return visit(commit)
	})
	if err != nil || tip.Position == last {
		return tip, err
	}
	// Only the last commit can show that state commits before it were dropped.
	commit, err := l.Commit(ctx, last)
	if err != nil {
		return Tip{}, err
	}
	if commit.State {
		return Tip{}, &DamageError{last, "is a state commit, but the store does not list it as one"}
	}
	return commit.Tip(), tip.CheckState(commit)
}
