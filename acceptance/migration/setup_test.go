// Package migration_test takes over a made-up 2FAuth installation, and then uses
// the server as that team would.
package migration_test

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/platform/twofauth/twofauthtest"
	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/migration"
)

const me = "/api/v1/user"

type fields = apiclient.Fields

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// move is a team on its way to a server that has not started yet.
type move struct {
	*twofoldtest.Server
	team   *twofauthtest.Team
	db     *twofauthtest.Database
	source twofauth.Source
	report migration.Report
}

func prepare(t *testing.T, team *twofauthtest.Team, options ...twofoldtest.Option) *move {
	m := &move{Server: twofoldtest.New(t, options...), team: team, db: twofauthtest.NewSQLite(t)}
	m.source = team.Install(t, m.db, twofauthtest.Layout{Encrypted: true})
	return m
}

func migrated(t *testing.T, team *twofauthtest.Team, options ...twofoldtest.Option) *move {
	return prepare(t, team, options...).finish()
}

func (m *move) try(ctx context.Context, extra ...fx.Option) error {
	m.Env["DATA_DIR"] = string(m.Data)
	cfg, err := config.Read(m.Env)
	must(m.T, err)
	installation, err := twofauth.Read(ctx, m.source)
	must(m.T, err)
	plan, err := app.PlanMigration(cfg, installation)
	must(m.T, err)
	m.report, err = app.Migrate(ctx, app.Options{Config: cfg, Clock: m.Clock, Log: slog.New(slog.DiscardHandler), Extra: extra}, plan)
	return err
}

func (m *move) finish() *move {
	m.T.Helper()
	must(m.T, m.try(m.T.Context()))
	m.Restart()
	return m
}

func (m *move) browser() *apiclient.Client { return apiclient.New(m.T, m.URL) }

func (m *move) signIn(email string) *apiclient.Client {
	m.T.Helper()
	c := m.browser()
	c.Post("/user/login", fields{"email": email, "password": twofauthtest.Password}).Want(200)
	return c
}

// notes expects a note about something, with these words in its reason.
func (m *move) notes(notes []migration.Note, what, why string) {
	m.T.Helper()
	if !slices.ContainsFunc(notes, func(note migration.Note) bool { return note.What == what && strings.Contains(note.Why, why) }) {
		m.T.Errorf("nothing says %q of %s: %q", why, what, notes)
	}
}
