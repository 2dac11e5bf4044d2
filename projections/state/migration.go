package state

import "github.com/twofold/twofold/events"

func (s *State) foldMigration(r events.Recorded) {
	s.Migration.Apply(r)
	if e, finished := r.Event.(events.MigrationFinished); finished {
		s.Users.Reserve(events.UserID(e.LastUser))
		s.Vault.Reserve(events.AccountID(e.LastAccount), events.GroupID(e.LastGroup))
	}
}
