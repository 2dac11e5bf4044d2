package icons

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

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
