package operations_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"filippo.io/age"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/tidwall/gjson"
	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/backup"
	"github.com/twofold/twofold/platform/bus"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/eventlog/esdblog/esdbtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
	"github.com/twofold/twofold/platform/mail/mailtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/app"
	"github.com/twofold/twofold/services/backups"
)

// takeBackup does what the command does, to a key made for the purpose.
func takeBackup(t *testing.T, server *twofoldtest.Server) (backup.File, backup.Summary) {
	t.Helper()
	return saveBackup(t, func(plain io.Writer) error {
		_, err := plain.Write(server.Operator().Get("/operator/backup").Want(200).Body)
		return err
	})
}

func saveBackup(t *testing.T, fill func(io.Writer) error) (backup.File, backup.Summary) {
	t.Helper()
	identity, err := age.GenerateX25519Identity()
	must(t, err)
	path := filepath.Join(t.TempDir(), "backup.age")
	summary, err := backup.Create(t.Context(), path, []age.Recipient{identity.Recipient()}, fill)
	must(t, err)
	file, err := backup.Open(path, []age.Identity{identity})
	must(t, err)
	return file, summary
}

func restore(t *testing.T, file backup.File, target *twofoldtest.Server) error {
	target.Env["DATA_DIR"] = string(target.Data)
	cfg, err := config.Read(target.Env)
	must(t, err)
	_, err = app.Restore(t.Context(), cfg, file, slog.New(slog.DiscardHandler))
	return err
}

// underLoad runs work while Ada's accounts are added, revealed and deleted.
func underLoad(tm team, work func()) {
	var load sync.WaitGroup
	var done atomic.Bool
	for range 2 {
		addAccount(tm.ada, nil)
		load.Go(func() {
			for !done.Load() {
				account := addAccount(tm.ada, nil)
				tm.ada.Get(account + "/otp").Want(200)
				tm.ada.Delete(account).Want(204)
			}
		})
	}
	defer load.Wait()
	defer done.Store(true)
	work()
}

func TestABackupMovesThroughEveryBackEnd(t *testing.T) {
	t.Parallel()
	tm := newTeam(t, twofoldtest.Start(t))
	want := tm.answers()
	for i, backEnd := range []twofoldtest.Option{onCluster(t), with("EVENTSTORE_URL", esdbtest.Start(t).URL(), "APP_KEY", newMaster()), with()} {
		var file backup.File
		var summary backup.Summary
		acknowledged := tm.server.Storage.Log.Known()
		underLoad(tm, func() { file, summary = takeBackup(t, tm.server) })
		original, err := tm.server.Storage.Log.TipAt(t.Context(), summary.Position)
		must(t, err)
		history := tm.ada.Get("/api/v1/events?limit=10").Want(200).At("events").Raw
		tm.server.Stop()

		target := twofoldtest.New(t, backEnd)
		target.Clock = tm.server.Clock
		must(t, restore(t, file, target))
		target.Restart()
		target.Restart()
		tm = tm.on(target)
		tm.wantAnswers(want)
		tm.ada.Get("/api/v1/events?limit=10").Want(200).Has("events", history)
		target.Operator().Get("/operator/verify").Want(200)

		copied, err := target.Storage.Log.TipAt(t.Context(), summary.Position)
		must(t, err)
		if copied != original || summary.Position < acknowledged {
			t.Fatalf("the restored log ends in %v, want %v, at or after %d", copied, original, acknowledged)
		}
		if count := len(twofoldtest.EventsOf[events.InstanceRestored](target)); count != i+1 {
			t.Fatalf("%d restores are recorded after %d", count, i+1)
		}
		latest := tm.ada.Get("/api/v1/events?order=desc&limit=1").At("events.0.source").String()
		if latest == "" || strings.Contains(latest, original.Epoch.String()) {
			t.Errorf("later events have the source %q", latest)
		}
	}
}

// interrupted runs something before the first bytes are written.
type interrupted struct {
	io.Writer
	by func()
}

func (i interrupted) Write(p []byte) (int, error) {
	i.by()
	return i.Writer.Write(p)
}

func TestADeletionDuringABackupExtendsIt(t *testing.T) {
	t.Parallel()
	var service *backups.Service
	server := twofoldtest.Start(t, twofoldtest.Wiring(fx.Populate(&service)))
	ada := server.Register("Ada")
	bo := ada.Create("Bo", false)
	for range 200 { // more than is buffered
		addAccount(ada.Client, nil)
	}
	file, summary := saveBackup(t, func(plain io.Writer) error {
		return service.Write(t.Context(), state.Operator, interrupted{plain, sync.OnceFunc(func() { ada.Delete(bo.Path("")).Want(204) })})
	})
	if summary.Position != server.Storage.Log.Known() || summary.Keys != 201 {
		t.Fatalf("the backup ends at %d with %d keys, want %d and none of Bo's", summary.Position, summary.Keys, server.Storage.Log.Known())
	}
	target := twofoldtest.New(t)
	must(t, restore(t, file, target))
	target.Restart()
	target.Operator().Get("/api/v1/users").Want(200).Has("#.name", `["Ada"]`)
	ada.Get("/operator/backup").Want(404)
}

func TestARestoreSendsNothingAgain(t *testing.T) {
	t.Parallel()
	inbox, posted := mailtest.Start(t, mailtest.Options{}), make(chan string, 100)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		posted <- gjson.GetBytes(body, "data.user").String()
	}))
	defer hook.Close()
	private := with("WEBHOOK_ALLOW_PRIVATE", "true")
	// Both keep their order, so anything sent again would come before what is new.
	join := func(server *twofoldtest.Server, name string) {
		person := server.Register(name)
		server.Post("/user/password/lost", apiclient.Fields{"email": person.Email}).Want(200)
		if to, user := inbox.Next(t).To, <-posted; to != person.Email || user != fmt.Sprint(person.ID) {
			t.Fatalf("after %s joined, mail went to %s and the webhook heard of user %s", name, to, user)
		}
	}
	source := twofoldtest.Start(t, mailTo(inbox), private)
	source.Register("Ada").Post("/api/v1/webhooks", apiclient.Fields{"url": hook.URL, "types": []string{"user.registered"}}).Want(201)
	join(source, "Bo")
	file, _ := takeBackup(t, source)
	source.Stop()

	target := twofoldtest.New(t, mailTo(inbox), private)
	must(t, restore(t, file, target))
	target.Restart()
	join(target, "Cy")
}

func TestRestoreRefusesATargetInUse(t *testing.T) {
	t.Parallel()
	nats := with("NATS_URL", natstest.Start(t), "APP_KEY", newMaster())
	source := twofoldtest.Start(t)
	source.Register("Ada")
	file, _ := takeBackup(t, source)
	wantError(t, restore(t, file, source), "not empty", string(source.Data))

	node := twofoldtest.Start(t, nats)
	wantError(t, restore(t, file, twofoldtest.New(t, nats)), "stop them first", string(node.Data))
	bo := node.Register("Bo")
	node.Stop()
	wantError(t, restore(t, file, twofoldtest.New(t, nats)), "not empty", "commits")
	node.Restart()
	bo.Get("/api/v1/users").Want(200).Has("#.name", `["Bo"]`)
}

func TestRestoreIntoAnInstanceThatHasOnlyBeenStarted(t *testing.T) {
	t.Parallel()
	tm := newTeam(t, twofoldtest.Start(t))
	file, _ := takeBackup(t, tm.server)
	target := twofoldtest.Start(t)
	wantError(t, restore(t, file, target), "stop it first")
	target.Stop()
	must(t, restore(t, file, target))
	target.Clock = tm.server.Clock
	target.Restart()
	tm.on(target).wantAnswers(tm.answers())
}

func TestAnUnfinishedRestoreIsMarkedAndCarriesOn(t *testing.T) {
	t.Parallel()
	tm := newTeam(t, twofoldtest.Start(t))
	file, _ := takeBackup(t, tm.server)
	want := tm.answers()
	later, _ := takeBackup(t, tm.server)

	// A stream that takes only five commits stands for a store that fills up.
	url := natstest.Start(t)
	b, err := bus.External{URL: url, Replicas: 1}.Dial()
	must(t, err)
	defer b.Close()
	limit := func(commits int64) {
		_, err := b.JetStream.CreateOrUpdateStream(t.Context(), jetstream.StreamConfig{
			Name: natslog.Stream, Subjects: []string{natslog.StateSubject, natslog.ActivitySubject}, MaxMsgs: commits, Discard: jetstream.DiscardNew,
		})
		must(t, err)
	}
	limit(5)
	target := twofoldtest.New(t, with("NATS_URL", url))
	target.Clock = tm.server.Clock
	wantError(t, restore(t, file, target), "unfinished", "out of space")
	refusesToStart(t, target, "restore", "did not finish")
	wantError(t, restore(t, later, target), "another backup")

	limit(-1)
	must(t, restore(t, file, target))
	target.Restart()
	tm.on(target).wantAnswers(want)
}
