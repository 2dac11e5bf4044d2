package icons

import (
	"context"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// UnusedLifetime is how long an icon waits for an account to take it up.
const UnusedLifetime = 24 * time.Hour

// ErrOthersIcon refuses to delete an icon that another user's account uses. Its
// one word is what 2FAuth's clients expect.
var ErrOthersIcon = refusal.New(refusal.Disallowed, "unauthorized")

// DeleteIcon ends an icon that the caller's accounts use, or that the caller
// stored and none uses. Another user's unused icon is treated as unknown.
type DeleteIcon struct{ Name string }

// Decide implements writer.Command.
func (c DeleteIcon) Decide(m state.Moment) ([]events.Event, error) {
	icon, living := m.Icons.Named(c.Name)
	if err := m.RequireUser(); err != nil || !living {
		return nil, err
	}
	switch {
	case m.Vault.IconUsedByOthers(icon.ID, m.Me.ID):
		return nil, ErrOthersIcon
	case !m.Vault.IconInUse(icon.ID) && icon.Uploader != m.Me.ID:
		return nil, nil
	}
	return []events.Event{events.IconDeleted{Icon: icon.ID}}, nil
}

// Delete runs [DeleteIcon].
func (s *Service) Delete(ctx context.Context, caller state.Caller, name string) error {
	return s.writer.Run(ctx, caller, DeleteIcon{name})
}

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
