package icons

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/projections/iconview"
	"github.com/twofold/twofold/projections/state"
)

var errOtherPicture = errors.New("the picture is not the one that was recorded for its icon")

// Each shows the operator every living icon with its picture, oldest first. It
// skips an icon whose picture is lost.
func (s *Service) Each(ctx context.Context, caller state.Caller, visit func(icon iconview.Icon, data []byte) error) error {
	all, err := state.Query(ctx, s.state, caller, func(m state.Moment) ([]iconview.Icon, error) {
		return slices.Collect(m.Icons.All()), m.RequireOperator()
	})
	if err != nil {
		return err
	}
	slices.SortFunc(all, func(a, b iconview.Icon) int { return cmp.Compare(a.ID, b.ID) })
	for _, icon := range all {
		data, err := s.read(ctx, icon.IconFile)
		if err == nil {
			err = visit(icon, data)
		} else if errors.Is(err, iconstore.ErrMissing) {
			continue
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Restore lets the operator write the picture of an icon that is already in the
// log, as [iconstore.Describe] described it, to whichever store is its home.
func (s *Service) Restore(ctx context.Context, caller state.Caller, name string, data []byte) error {
	if err := s.state.Check(ctx, caller, state.Moment.RequireOperator); err != nil {
		return err
	}
	file, err := s.named(ctx, name)
	if err != nil {
		return err
	}
	if !iconstore.Matches(file, data) {
		return errOtherPicture
	}
	return s.write(ctx, file, data)
}
