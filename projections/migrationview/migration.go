// Package migrationview is the read model of a migration from 2FAuth: how far it
// has come, and the key that checks the tokens which it brought.
package migrationview

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/passport"
)

// Migration is the read model. The zero value is that of an instance which was
// never migrated into.
type Migration struct {
	// Unfinished is true from the start of a migration to its end.
	Unfinished bool
	// Digest identifies the events of an unfinished migration, and Recorded
	// counts those that the log holds.
	Digest   []byte
	Recorded int
	// TokenKey is nil unless tokens were migrated.
	TokenKey *passport.Key
}

// Apply folds one event.
func (m *Migration) Apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.MigrationStarted:
		*m = Migration{Unfinished: true, Digest: e.Private}
	case events.MigrationFinished:
		*m = Migration{}
		if key, err := passport.ParseKey(e.Private); err == nil {
			m.TokenKey = key
		}
	case events.InstanceRestored: // the only other event that an unfinished instance can get
	default:
		if m.Unfinished {
			m.Recorded++
		}
	}
}
