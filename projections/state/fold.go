package state

import "github.com/twofold/twofold/events"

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
	fallout := s.Vault.Apply(r)
	for _, account := range fallout.Accounts {
		ended = append(ended, account.Subject())
	}
	return ended
}
