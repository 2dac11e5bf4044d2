package twofauth_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
)

func install(t *testing.T, layout twofauthtest.Layout) (*twofauthtest.Team, *twofauthtest.Database, twofauth.Source) {
	t.Helper()
	team, db := twofauthtest.NewTeam(t), twofauthtest.NewSQLite(t)
	return team, db, team.Install(t, db, layout)
}

func TestASQLiteFileIsFoundAndLeftAsItWas(t *testing.T) {
	team, db, source := install(t, twofauthtest.Layout{})
	before, err := os.ReadFile(db.Location)
	must(t, err)
	folder := filepath.Join(t.TempDir(), "my 2fa #1 100%")
	file := filepath.Join(folder, "database.sqlite")
	must(t, os.Mkdir(folder, 0o700))
	must(t, os.WriteFile(file, before, 0o600))
	t.Chdir(folder)

	source.Storage = filepath.Dir(source.Storage)
	for _, source.Database = range []string{
		file, folder, "database.sqlite", "sqlite:database.sqlite", "sqlite:" + file, "sqlite://" + file, "file:" + file + "?mode=rw", `"` + file + `"`,
	} {
		expect(t, *read(t, source), team.Installation)
	}
	after, err := os.ReadFile(file)
	must(t, err)
	if files, _ := os.ReadDir(folder); !bytes.Equal(before, after) || len(files) != 1 {
		t.Errorf("reading changed the database or its folder, which holds %v", files)
	}
}

func TestRowsStillInTheWriteAheadLogAreRead(t *testing.T) {
	_, db, source := install(t, twofauthtest.Layout{})
	db.Exec(t, "PRAGMA journal_mode = WAL")
	db.Exec(t, "UPDATE twofaccounts SET counter = 9 WHERE id = 3")
	expect(t, read(t, source).Accounts[1].OTP.Counter, 9)
}

func TestABadSourceNamesItsFault(t *testing.T) {
	folder := t.TempDir()
	text := filepath.Join(folder, "export.json")
	must(t, os.WriteFile(text, bytes.Repeat([]byte("{}\n"), 100), 0o600))
	for location, cause := range map[string]string{
		"":                               "must be a SQLite file",
		folder:                           "no such file at " + folder,
		filepath.Join(folder, "typo.db"): "typo.db",
		text:                             "not a database",
		"sqlserver://ada:hunter2@db.example.org/a":                 "must be a SQLite file",
		"ada:hunter2@tcp(db.example.org)/a":                        "mysql://user:password@",
		"host=db.example.org password=hunter2":                     "postgres://user:password@",
		"mysql:host=db.example.org;password=hunter2":               "mysql://user:password@",
		"mysql://ada:hunter2/a":                                    "mysql://user:password@",
		"mysql://ada:hunter2@db.example.org":                       "its name is missing",
		"postgres://ada:hunter2@db.example.org:port/a":             "postgres://user:password@",
		"postgres://db.example.org/a?password=hunter2&sslmode=yes": "sslmode",
	} {
		expectRefusal(t, twofauth.Source{Database: location}, cause, "hunter2")
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("looking for a database left %v", files)
	}
	expectRefusal(t, twofauth.Source{Database: text, Storage: folder}, "not 2FAuth's storage folder", "hunter2")
	expectRefusal(t, twofauth.Source{Database: text, Timezone: "Paris"}, "APP_TIMEZONE", "hunter2")
	expectRefusal(t, twofauth.Source{Database: text, AppKey: "hunter2"}, "APP_KEY", "hunter2")
	expectRefusal(t, twofauth.Source{Database: text, PreviousKeys: "base64:hunter2"}, "APP_PREVIOUS_KEYS", "hunter2")
}

func TestTimesAreInTheAppsZone(t *testing.T) {
	_, db, source := install(t, twofauthtest.Layout{})
	db.Exec(t, "UPDATE users SET created_at = '2024-07-01 12:00:00', last_seen_at = '0000-00-00 00:00:00'")
	source.Timezone = "Europe/Paris"
	ada := read(t, source).Users[0]
	expect(t, []time.Time{ada.CreatedAt, ada.LastSeenAt}, []time.Time{time.Date(2024, time.July, 1, 10, 0, 0, 0, time.UTC), {}})
}

func TestKeysAsPeopleCopyThem(t *testing.T) {
	team, _, source := install(t, twofauthtest.Layout{Encrypted: true})
	key, other := source.AppKey, twofauthtest.NewAppKey()
	for _, keys := range [][2]string{
		{`APP_KEY="` + key + "\"\r\n", ""},
		{strings.TrimPrefix(key, "base64:"), ""},
		{strings.TrimSuffix(key, "="), ""},
		{other, `"` + twofauthtest.NewAppKey() + ", " + key + `,"`},
	} {
		source.AppKey, source.PreviousKeys = keys[0], keys[1]
		expect(t, read(t, source).Accounts, team.Accounts)
	}
}

func TestAKeyOfTextCountsItsFirst32Characters(t *testing.T) {
	team, db, source := install(t, twofauthtest.Layout{})
	source.AppKey = "a made-up key of more than 32 characters"
	raw := "base64:" + base64.StdEncoding.EncodeToString([]byte(source.AppKey[:32]))
	db.Exec(t, "UPDATE twofaccounts SET secret = ? WHERE id = 1", twofauthtest.Encrypt(t, raw, team.Accounts[0].OTP.Secret)[0])
	expect(t, read(t, source).Accounts, team.Accounts)
}

func TestAWrongOrMissingKeySaysSo(t *testing.T) {
	_, _, encrypted := install(t, twofauthtest.Layout{Encrypted: true})
	team, _, plain := install(t, twofauthtest.Layout{})
	for _, c := range []struct {
		source twofauth.Source
		key    string
		want   error
	}{
		{encrypted, plain.AppKey, twofauth.ErrWrongAppKey},
		{encrypted, "", twofauth.ErrAppKeyNeeded},
		{plain, encrypted.AppKey, twofauth.ErrWrongAppKey}, // passkeys are always encrypted
	} {
		c.source.AppKey = c.key
		if _, err := twofauth.Read(t.Context(), c.source); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}

	plain.AppKey = ""
	got := read(t, plain)
	expect(t, got.Accounts, team.Accounts)
	if len(got.Passkeys) != 0 || len(got.Problems) != 3 || !strings.Contains(got.Problems[0].Reason, "no APP_KEY") {
		t.Errorf("with no key there are %d passkeys, and the problems %v", len(got.Passkeys), got.Problems)
	}
}
