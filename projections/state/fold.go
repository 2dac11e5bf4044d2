package state

import (
	"slices"

	"github.com/twofold/twofold/events"
)

// fold passes an event to every read model, and returns the subjects that
// ended with it.
func (s *State) fold(r events.Recorded) (ended []events.Subject) {
	if events.EffectOf(r.Event) == events.Erasure {
		ended = append(ended, r.Event.Subject())
	}
	s.Users.Apply(r)
	s.Settings.Apply(r)
	s.Credentials.Apply(r)
	s.Icons.Apply(r)
	s.Subscribers.Apply(r)
	s.foldMigration(r)
	fallout := s.Vault.Apply(r)
	for _, account := range fallout.Accounts {
		ended = append(ended, account.Subject())
	}
	ended = append(ended, s.Icons.Drop(fallout.Icons...)...)
	if deleted, is := r.Event.(events.UserDeleted); is {
		unattached := slices.DeleteFunc(s.Icons.UploadedBy(deleted.User), s.Vault.IconInUse)
		ended = append(ended, s.Icons.Drop(unattached...)...)
	}
	return ended
}
