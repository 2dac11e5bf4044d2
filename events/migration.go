package events

// MigrationStarted opens a migration from 2FAuth. Its sealed part is a digest of
// the events that will follow, by which an interrupted migration knows its own.
type MigrationStarted struct {
	Sealed[[]byte]
}

var _ = define[MigrationStarted](Change, "The operator began to take over a 2FAuth installation. Until that has finished, no server starts.")

func (MigrationStarted) Type() Type       { return "twofold.migration.started" }
func (MigrationStarted) Subject() Subject { return Instance() }
func (MigrationStarted) Story() string    { return "{actor} began a migration from 2FAuth" }

// MigrationFinished closes a migration. Its numbers are the highest IDs that
// 2FAuth gave out, which are never used again. Its sealed part is the public key,
// in PEM form, that checks migrated tokens, or empty if there are none.
type MigrationFinished struct {
	LastUser    int64 `json:"last_user"`
	LastAccount int64 `json:"last_account"`
	LastGroup   int64 `json:"last_group"`
	Sealed[string]
}

var _ = define[MigrationFinished](Change, "A 2FAuth installation was taken over, and every account's code was found to match its source.")

func (MigrationFinished) Type() Type       { return "twofold.migration.finished" }
func (MigrationFinished) Subject() Subject { return Instance() }
func (MigrationFinished) Story() string    { return "{actor} finished the migration from 2FAuth" }
