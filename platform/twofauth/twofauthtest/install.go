package twofauthtest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/twofauth"
)

// Schema is a stage in the history of 2FAuth's tables. What a stage has no
// table or column for is left out of the installation.
type Schema int

// The stages, newest first.
const (
	Current       Schema = iota // in SQLite, with the stale columns that it keeps
	BeforeSharing               // group and order on the account; service never encrypted; no icons table
	SingleUser                  // version 3: no owners, roles or SSO; preferences among the options
	URIOnly                     // version 2: like SingleUser, with an account's parameters in its URI
)

// Layout is how an installation keeps its team.
type Layout struct {
	Schema       Schema
	Encrypted    bool
	IconsInTable bool   // and not in the storage folder
	Timezone     string // APP_TIMEZONE
}

// Install writes the team into an empty database and a new storage folder,
// and returns all that is needed to read it.
func (team *Team) Install(t testing.TB, db *Database, layout Layout) twofauth.Source {
	t.Helper()
	source := twofauth.Source{
		Database: db.Location, Storage: filepath.Join(t.TempDir(), "storage"), AppKey: NewAppKey(), Timezone: layout.Timezone,
	}
	zone, err := time.LoadLocation(layout.Timezone)
	check(t, err)
	r := &rows{Team: team, Layout: layout, zone: zone, staleColumns: db.engine == sqliteEngine}
	r.addAll(t)
	r.encrypt(t, source.AppKey)
	db.load(t, tablesOf(layout.Schema, r.staleColumns), r.list)

	icons := filepath.Join(source.Storage, "app", "public", "icons")
	check(t, os.MkdirAll(icons, 0o700))
	check(t, os.WriteFile(filepath.Join(source.Storage, "oauth-public.key"), []byte(team.OAuthPublicKey), 0o600))
	for _, icon := range team.Icons {
		if !layout.IconsInTable {
			check(t, os.WriteFile(filepath.Join(icons, icon.Name), icon.Content, 0o600))
		}
	}
	return source
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
