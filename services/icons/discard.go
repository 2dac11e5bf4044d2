package icons

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
)

// UnusedLifetime is how long an icon waits for an account to take it up.
const UnusedLifetime = 24 * time.Hour

// DiscardIcons ends those of some icons that still live and that no account uses.
type DiscardIcons struct{ Icons []events.IconID }

// Decide implements writer.Command.
func (c DiscardIcons) Decide(m state.Moment) (deleted []events.Event, err error) {
	if err := m.RequireAdmin(); err != nil {
		return nil, err
	}
	for _, id := range c.Icons {
		if _, living := m.Icons.Get(id); living && !m.Vault.IconInUse(id) {
			deleted = append(deleted, events.IconDeleted{Icon: id})
		}
	}
	return deleted, nil
}

// discardUnused ends the icons that no account uses, if they are at least so old.
func (s *Service) discardUnused(ctx context.Context, caller state.Caller, age time.Duration) error {
	unused, err := state.Query(ctx, s.state, caller, func(m state.Moment) (unused []events.IconID, _ error) {
		for icon := range m.Icons.All() {
			if m.Now.Sub(icon.StoredAt) >= age && !m.Vault.IconInUse(icon.ID) {
				unused = append(unused, icon.ID)
			}
		}
		return unused, nil
	})
	if err != nil {
		return err
	}
	slices.Sort(unused)
	for some := range slices.Chunk(unused, perCommit) {
		if err := s.writer.Run(ctx, caller, DiscardIcons{some}); err != nil {
			return err
		}
	}
	return nil
}
