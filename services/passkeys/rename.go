package passkeys

import (
	"cmp"
	"context"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
)

// RenamePasskey names one of the caller's passkeys.
type RenamePasskey struct{ Reference, Name string }

// Decide implements writer.Command.
func (c RenamePasskey) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(requireManager(m), checkName(c.Name)); err != nil {
		return nil, err
	}
	switch passkey, exists := own(m, c.Reference); {
	case c.Name == "":
		return nil, refusal.Field("name", "The name is required.")
	case !exists:
		return nil, ErrUnknownPasskey
	case passkey.Name == c.Name:
		return nil, nil
	default:
		return []events.Event{events.PasskeyRenamed{User: m.Me.ID, Passkey: passkey.ID, Sealed: events.Seal(c.Name)}}, nil
	}
}

// Rename names the caller's passkey with this [Reference].
func (s *Service) Rename(ctx context.Context, caller state.Caller, reference, name string) error {
	return s.writer.Run(ctx, caller, RenamePasskey{reference, strings.TrimSpace(name)})
}
