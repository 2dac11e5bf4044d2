package migration_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
	"github.com/twofold/twofold/projections/durable"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/migration"
)

const accounts = "/api/v1/twofaccounts"

func TestATeamFindsEverythingAsItWas(t *testing.T) {
	t.Parallel()
	m := migrated(t, twofauthtest.NewTeam(t))
	want := migration.Counts{Users: 3, Administrators: 1, Preferences: 3, Identities: 1, Passkeys: 2, Tokens: 2, Accounts: 4, Groups: 3, Shares: 2, Icons: 3, Settings: 5}
	if m.report.Moved != want || m.report.CodesCompared != 4 || len(m.report.Changed) > 0 {
		t.Errorf("the report is %+v", m.report)
	}
	m.notes(m.report.LeftBehind, "sign-in records (3)", "history")
	m.notes(m.report.LeftBehind, "code log records (2)", "history")
	for _, recorded := range m.Events() {
		if events.EffectOf(recorded.Event) == events.Activity || recorded.Actor != events.Operator {
			t.Errorf("the migration recorded %s by %s", recorded.Event.Type(), recorded.Actor)
		}
	}

	ada, bo := m.signIn("ada@example.org"), m.signIn("bo@example.org")
	ada.Get(me).Has("[id,is_admin,preferences.theme,preferences.defaultGroup]", `[1,true,"dark",4]`)
	bo.Get(me).Has("[id,is_admin,name]", `[2,false,"Bo O'Øre"]`)
	ada.Get(accounts).Has("#.id", "[7,1,3,8]").Has("#.group_id", "[2,4,null,null]")
	bo.Get(accounts).Has("#.id", "[8,1]").Has("#.group_id", "[null,3]")
	ada.Get("/api/v1/groups").Has("#(id>0)#.name", `["Équipe","Games"]`)
	for _, account := range m.team.Accounts {
		code, err := account.OTP.Code(m.Clock.Now())
		must(t, err)
		ada.Get(fmt.Sprintf("%s/%d/otp", accounts, account.ID)).Has("password", strconv.Quote(code))
	}
	if icon := m.Get("/storage/icons/" + ada.Get(accounts+"/1").At("icon").String()).Want(200); !bytes.Equal(icon.Body, m.team.Icons[0].Content) {
		t.Error("the icon has changed")
	}
	ada.Get("/api/v1/settings/restrictRule").Has("value", `"@example\\.org$"`)
	m.NeverStoredPlain("ada@example.org", "Équipe", m.team.Accounts[0].OTP.Secret, m.team.Tokens[0].ID)

	m.Stop()
	if err := m.try(t.Context()); !errors.Is(err, migration.ErrNotEmpty) {
		t.Errorf("migrating again: %v", err)
	}
}

func TestIDsOfRowsLeftBehindAreNotUsedAgain(t *testing.T) {
	t.Parallel()
	m := prepare(t, twofauthtest.NewTeam(t))
	m.db.Exec(t, "INSERT INTO twofaccounts (id, user_id, account, otp_type, secret) VALUES (40, 1, 'broken', 'totp', '!')")
	m.db.Exec(t, `INSERT INTO "groups" (id, user_id, name) VALUES (30, 99, 'Orphans')`)
	m.db.Exec(t, "CREATE TABLE counted (id integer primary key autoincrement)")
	m.db.Exec(t, "INSERT INTO sqlite_sequence VALUES ('users', 20)")
	ada := m.finish().signIn("ada@example.org")
	m.notes(m.report.LeftBehind, "row 40 of twofaccounts", "secret")
	ada.Post(accounts, fields{"uri": m.team.Accounts[0].URI}).Has("id", "41")
	ada.Post("/api/v1/groups", fields{"name": "New"}).Has("id", "31")
	if id := ada.Create("Di", false).ID; id != 21 {
		t.Errorf("the next user is %d", id)
	}
}

func TestWhatCannotMoveIsListedAndCostsNothingElse(t *testing.T) {
	t.Parallel()
	team := twofauthtest.NewTeam(t)
	team.Icons[1].Content = []byte("not a picture")
	team.Options = map[string]twofauth.Option{"storeIconsInDatabase": twofauth.On, "useEncryption": twofauth.Off, "motto": "Onward", "no name": "1"}
	team.Users[1].Preferences = map[string]json.RawMessage{
		"theme": []byte(`"plaid"`), "defaultGroup": []byte("4"), "activeGroup": []byte("3"), "retired": []byte("1"), "useWebauthnOnly": []byte("true"),
	}
	team.Users[2].Name, team.Users[2].Email = "ADA", "Ada@Example.org"
	m := migrated(t, team)

	m.notes(m.report.LeftBehind, "the icon of account 7", "not a png")
	m.notes(m.report.LeftBehind, "the setting no name", "letters")
	m.notes(m.report.LeftBehind, "the preference theme of user 2", "default")
	m.notes(m.report.LeftBehind, "the preference defaultGroup of user 2", "no such group")
	m.notes(m.report.LeftBehind, "a passkey of user 2", "disabled")
	m.notes(m.report.Changed, "the preference useWebauthnOnly of user 2", "password works")
	m.notes(m.report.Changed, "the email of user 5", "user-5@migrated.invalid")
	m.signIn("bo@example.org").Get(me).Has("preferences.[theme,defaultGroup,activeGroup,useWebauthnOnly]", `["system",0,3,false]`)
	m.signIn("user-5@migrated.invalid").Get(me).Has("[id,name]", `[5,"ADA 5"]`)
	ada := m.signIn("ada@example.org")
	ada.Get(accounts).Has("#.id", "[7,1,3]").Has("0.icon", "null")
	m.Get("/storage/icons/" + ada.Get(accounts+"/1").At("icon").String()).Want(200)
	for name, value := range map[string]string{"motto": `"Onward"`, "useEncryption": "true", "checkForUpdate": "false", "enableIconLookup": "false"} {
		ada.Get("/api/v1/settings/"+name).Has("value", value)
	}
	if changed := twofoldtest.EventsOf[events.SettingChanged](m.Server); len(changed) != 1 || changed[0].Setting != "" {
		t.Errorf("a custom setting's name is public: %v", changed)
	}
}

func TestAnInterruptedMigrationServesNobodyUntilItIsRepeated(t *testing.T) {
	t.Parallel()
	team := twofauthtest.NewTeam(t)
	for i := range int64(12) { // several commits' worth
		team.Options["note"+string(rune('A'+i))] = twofauth.Option(strings.Repeat("x", 200<<10))
	}
	m := prepare(t, team)
	must(t, os.MkdirAll(string(m.Data), 0o700))
	must(t, os.WriteFile(m.Data.Icons(), nil, 0o600)) // so that no attempt gets to the end
	ctx, interrupt := context.WithCancel(t.Context())
	afterOneBatch := fx.Invoke(func(store *state.Store) {
		go func() {
			defer interrupt()
			_ = store.Progress().Await(ctx, 2) // it fails only once ctx has ended
		}()
	})
	for _, err := range []error{m.try(ctx, afterOneBatch), m.try(t.Context())} {
		if err == nil || !strings.Contains(err.Error(), "unfinished") {
			t.Fatalf("the migration's error is %v", err)
		}
	}
	if err := m.TryStart(); !errors.Is(err, migration.ErrUnfinished) {
		t.Fatalf("starting a server: %v", err)
	}
	must(t, os.Remove(m.Data.Icons()))

	m.db.Exec(t, "UPDATE twofaccounts SET counter = counter + 1 WHERE id = 3")
	if err := m.try(t.Context()); !errors.Is(err, migration.ErrOtherPlan) {
		t.Fatalf("carrying on from a changed source: %v", err)
	}
	m.db.Exec(t, "UPDATE twofaccounts SET counter = counter - 1 WHERE id = 3")
	ada := m.finish().signIn("ada@example.org")
	m.Get("/storage/icons/" + ada.Get(accounts).Has("#.id", "[7,1,3,8]").At("0.icon").String()).Want(200)
	if created, changed := twofoldtest.EventsOf[events.AccountCreated](m.Server), twofoldtest.EventsOf[events.SettingChanged](m.Server); len(created) != 4 || len(changed) != 13 {
		t.Errorf("%d accounts and %d settings were recorded", len(created), len(changed))
	}
}

func TestNoConsumerHearsOfWhatWasMigrated(t *testing.T) {
	t.Parallel()
	var consumers *durable.Consumers
	m := migrated(t, twofauthtest.NewTeam(t), twofoldtest.Wiring(fx.Populate(&consumers)))
	m.signIn("ada@example.org")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	var first events.Type
	subscription, err := consumers.Open(ctx, durable.Consumer{
		Name: "from the start", From: events.ID{Position: 1}, Types: []events.Type{events.ShareGranted{}.Type(), events.SignedIn{}.Type()},
		Handle: func(_ context.Context, d durable.Delivery) error {
			first = cmp.Or(first, d.Record.Type)
			stop()
			return nil
		},
	})
	must(t, err)
	_ = subscription.Run(ctx) // it ends with ctx
	if first != (events.SignedIn{}).Type() {
		t.Errorf("the first delivery is %q", first)
	}
}
