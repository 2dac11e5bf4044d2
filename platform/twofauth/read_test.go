package twofauth_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func read(t *testing.T, source twofauth.Source) *twofauth.Installation {
	t.Helper()
	installation, err := twofauth.Read(t.Context(), source)
	must(t, err)
	return installation
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	// Public keys have a test of their own, by their signatures.
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.IgnoreFields(twofauth.Passkey{}, "PublicKey")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// teamFor returns a team that holds only what the schema can.
func teamFor(t *testing.T, schema twofauthtest.Schema) *twofauthtest.Team {
	team := twofauthtest.NewTeam(t)
	if schema >= twofauthtest.BeforeSharing {
		team.Groups = []twofauth.Group{{ID: 2, Owner: 1, Name: "Games"}, {ID: 4, Owner: 1, Name: "Équipe"}}
		team.Assignments, team.Shares = team.Assignments[:2], nil
		team.Orders[1].Accounts = []int64{8}
		team.Options = map[string]twofauth.Option{"checkForUpdate": twofauth.Off}
		team.LeftBehind.CodeRecords, team.LeftBehind.Favourites = 0, 0
	}
	if schema >= twofauthtest.SingleUser {
		team.Users, team.Accounts, team.Orders, team.Tokens = team.Users[:1], team.Accounts[:3], team.Orders[:1], team.Tokens[:1]
		team.Passkeys, team.LeftBehind.SignInRecords = nil, 0
		team.LastIDs.User, team.LastIDs.Account = twofauthtest.Ada, 7
	}
	return team
}

func readsEveryLayout(t *testing.T, newDatabase func(testing.TB) *twofauthtest.Database) {
	for name, layout := range map[string]twofauthtest.Layout{
		"plain":                     {},
		"plain, icons in the table": {IconsInTable: true, Timezone: "America/St_Johns"},
		"encrypted":                 {Encrypted: true, IconsInTable: true, Timezone: "Europe/Paris"},
		"before sharing":            {Schema: twofauthtest.BeforeSharing, Encrypted: true},
		"version 3":                 {Schema: twofauthtest.SingleUser},
		"version 2":                 {Schema: twofauthtest.URIOnly, Encrypted: true},
	} {
		t.Run(name, func(t *testing.T) {
			team := teamFor(t, layout.Schema)
			got := read(t, team.Install(t, newDatabase(t), layout))
			if layout.Encrypted {
				team.Options["useEncryption"] = twofauth.On
			}
			expect(t, *got, team.Installation)
		})
	}
}

func TestSQLite(t *testing.T) { readsEveryLayout(t, twofauthtest.NewSQLite) }

func TestMariaDB(t *testing.T) {
	t.Parallel()
	server := twofauthtest.StartMariaDB(t)
	readsEveryLayout(t, server.NewDatabase)
	readsFromAServer(t, server, "Access denied", "mariadb", "MySQL")

	t.Run("a table that may not be read is an error", func(t *testing.T) {
		db := server.NewDatabase(t)
		source := twofauthtest.NewTeam(t).Install(t, db, twofauthtest.Layout{})
		db.Exec(t, "REVOKE SELECT ON * FROM reader")
		for _, table := range []string{"users", "twofaccounts", "options"} {
			db.Exec(t, "GRANT SELECT ON "+table+" TO reader")
		}
		expectRefusal(t, source, "the table groups", twofauthtest.ReaderPassword)
	})
}

func TestPostgreSQL(t *testing.T) {
	t.Parallel()
	server := twofauthtest.StartPostgreSQL(t)
	readsEveryLayout(t, server.NewDatabase)
	readsFromAServer(t, server, "password authentication failed", "postgresql", "pgsql")

	t.Run("a table that may not be read is an error", func(t *testing.T) {
		db := server.NewDatabase(t)
		source := twofauthtest.NewTeam(t).Install(t, db, twofauthtest.Layout{})
		db.Exec(t, "REVOKE SELECT ON twofaccount_shares FROM reader")
		expectRefusal(t, source, "the table twofaccount_shares", twofauthtest.ReaderPassword)
	})
}

func readsFromAServer(t *testing.T, server *twofauthtest.Server, wrongPassword string, schemes ...string) {
	team := twofauthtest.NewTeam(t)
	source := team.Install(t, server.NewDatabase(t), twofauthtest.Layout{})
	scheme, _, _ := strings.Cut(source.Database, ":")
	_, address, _ := strings.Cut(source.Database, "@")

	t.Run("URLs as people write them", func(t *testing.T) {
		for _, scheme := range slices.Concat(schemes, []string{scheme}) {
			source.Database = scheme + "://reader:" + twofauthtest.ReaderPassword + "@" + address + "?charset=utf8\n"
			expect(t, *read(t, source), team.Installation)
		}
	})
	t.Run("a wrong password says so", func(t *testing.T) {
		source.Database = scheme + "://reader:hunter2@" + address
		expectRefusal(t, source, wrongPassword, "hunter2")
	})
	t.Run("TLS that is asked for is not given up", func(t *testing.T) {
		source.Database = scheme + "://reader:" + twofauthtest.ReaderPassword + "@" + address + "?sslmode=require"
		expectRefusal(t, source, "TLS", twofauthtest.ReaderPassword)
	})
	t.Run("another database says so", func(t *testing.T) {
		source.Database = server.NewDatabase(t).Location
		expectRefusal(t, source, "not a 2FAuth database", twofauthtest.ReaderPassword)
	})
}

func expectRefusal(t *testing.T, source twofauth.Source, cause, secret string) {
	t.Helper()
	got, err := twofauth.Read(t.Context(), source)
	if got != nil || err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), secret) {
		t.Errorf("reading %q returned %v; want an error with %q and without %q", source.Database, err, cause, secret)
	}
}
