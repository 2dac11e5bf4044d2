// Package migration_test runs the built binary's migrate command on each database.
package migration_test

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

func serves(t *testing.T, instance *harness.Instance, team *twofauthtest.Team) {
	t.Helper()
	instance.Serve()
	code, err := team.Accounts[1].OTP.Code(time.Time{})
	if err != nil {
		t.Fatal(err)
	}
	instance.Bearer(team.Bearer(t, team.Tokens[0])).Get("/api/v1/twofaccounts/3/otp").Want(200).Has("password", strconv.Quote(code))
	instance.Post("/user/login", apiclient.Fields{"email": "bo@example.org", "password": twofauthtest.Password}).Want(200)
}

func TestMigratingFromEachDatabase(t *testing.T) {
	t.Parallel()
	// Each counter says that groups up to 70 have been made, and deleted.
	for name, engine := range map[string]struct {
		open    func(testing.TB) *twofauthtest.Database
		counter []string
	}{
		"SQLite": {twofauthtest.NewSQLite, []string{"CREATE TABLE counted (id integer primary key autoincrement)", "INSERT INTO sqlite_sequence VALUES ('groups', 70)"}},
		"MariaDB": {
			func(t testing.TB) *twofauthtest.Database { return twofauthtest.StartMariaDB(t).NewDatabase(t) },
			[]string{"ALTER TABLE `groups` MODIFY id bigint AUTO_INCREMENT, AUTO_INCREMENT = 71"},
		},
		"PostgreSQL": {
			func(t testing.TB) *twofauthtest.Database { return twofauthtest.StartPostgreSQL(t).NewDatabase(t) },
			[]string{"CREATE SEQUENCE groups_id_seq", "SELECT setval('groups_id_seq', 70)", "GRANT SELECT ON groups_id_seq TO " + twofauthtest.Reader},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			team, db, instance := twofauthtest.NewTeam(t), engine.open(t), harness.New(t)
			source := team.Install(t, db, twofauthtest.Layout{Encrypted: true, Timezone: "Asia/Tokyo"})
			for _, statement := range engine.counter {
				db.Exec(t, statement)
			}
			command := []string{"migrate", "--from", source.Database, "--storage", source.Storage, "--app-key", source.AppKey, "--timezone", source.Timezone}
			instance.Run(command...).Succeeds("3 users", "2 API tokens", "sign-in records (3)", "The codes of all 4 accounts match")
			instance.Run(command...).Fails("not empty")
			serves(t, instance, team)
			instance.Post("/api/v1/groups", apiclient.Fields{"name": "New"}).Has("id", "71")
			instance.Run("audit", "verify").Succeeds()
		})
	}
}

func TestADryRunOrABadSourceWritesNothing(t *testing.T) {
	t.Parallel()
	team, instance := twofauthtest.NewTeam(t), harness.New(t)
	source := team.Install(t, twofauthtest.NewSQLite(t), twofauthtest.Layout{Encrypted: true})
	if result := instance.Run("migrate"); result.Status != 2 {
		t.Errorf("without a source: %+v", result)
	}
	instance.Run("migrate", "--from", "nowhere.sqlite").Fails("nowhere.sqlite", "Nothing was written")
	instance.Env["TWOFAUTH_DATABASE"], instance.Env["TWOFAUTH_STORAGE"] = source.Database, source.Storage
	instance.Run("migrate", "--app-key", twofauthtest.NewAppKey()).Fails("APP_KEY is wrong")
	instance.Env["APP_KEY"] = source.AppKey
	instance.Run("migrate", "--dry-run").Succeeds("Would move:", "4 accounts", "Nothing was written")
	instance.Env["APP_KEY"] = twofauthtest.NewAppKey()
	instance.Run("migrate").Fails("encrypted", "TWOFAUTH_APP_KEY")

	instance.Env["TWOFAUTH_APP_KEY_FILE"] = filepath.Join(instance.Dir, "old.key")
	if err := os.WriteFile(instance.Env["TWOFAUTH_APP_KEY_FILE"], []byte(source.AppKey+"\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	instance.Run("migrate", "--dry-run", "--json").Succeeds(`"dry_run": true`, `"accounts": 4`, `"codes_compared": 0`)
	if _, err := os.Stat(instance.Data); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the data folder is there: %v", err)
	}
	instance.Run("migrate", "--json").Succeeds(`"dry_run": false`, `"codes_compared": 4`)
	serves(t, instance, team)
}
