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
