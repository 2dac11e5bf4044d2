// Package demo_test runs `twofold demo` as a newcomer would.
package demo_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

func TestTheDemoHasAPastAndLeavesNothingBehind(t *testing.T) {
	temporary := t.TempDir()
	// Each of the operator's settings would stop a server that obeyed it.
	demo := harness.New(t, "TMPDIR="+temporary, "NATS_URL=not an address", "MAIL_PORT=none", "APP_URL=nowhere")
	demo.Env["MASTER_KEY_FILE"] = filepath.Join(demo.Dir, "missing.key")
	demo.Launch("demo")
	ada := demo.NewPerson("Ada")
	ada.Email, ada.Password = "ada@example.org", demo.AwaitOutput(`with the password (\S+)`)[1]
	ada.Login().Want(200)

	hasHistory(t, ada)
	for _, account := range ada.Get("/api/v1/twofaccounts").Want(200).At("@this").Array() {
		ada.Get("/storage/icons/" + account.Get("icon").String()).Want(200)
	}
	asked := time.Now().Unix()
	if at := ada.Get("/api/v1/twofaccounts/1/otp").Want(200).At("generated_at").Int(); at < asked || at > time.Now().Unix() {
		t.Errorf("a code is for the time %d, but it is %d", at, asked)
	}
	if strings.Contains(demo.Output(), "setup_code") {
		t.Errorf("the demo offers a first account:\n%s", demo.Output())
	}

	if running, _ := os.ReadDir(temporary); len(running) == 0 {
		t.Error("the demo keeps its data somewhere else")
	}
	demo.Stop()
	for _, folder := range []string{temporary, demo.Dir} {
		if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
			t.Errorf("%s still holds %v (%v)", folder, left, err)
		}
	}
}

func hasHistory(t *testing.T, ada *apiclient.Person) {
	t.Helper()
	if first := ada.Get("/api/v1/events?limit=1").Want(200).At("events.0.time").Time(); time.Since(first) < 5*7*24*time.Hour {
		t.Errorf("history starts only at %s", first)
	}
	for _, happened := range []string{
		"group.created", "share.granted", "all_users_share.granted", "account.transferred", "code.revealed",
		"user.promoted", "auditor.toggled", "access.denied", "signin.failed", "user.deleted",
	} {
		if !ada.Get("/api/v1/events?limit=1&type=" + happened).Want(200).At("events.0").Exists() {
			t.Errorf("history has no %s", happened)
		}
	}
	leaver := ada.Get("/api/v1/events?type=user.deleted").At("events.0.data.user").String()
	report := ada.Get("/api/v1/history/exposure/" + leaver).Want(200)
	for _, finding := range []string{"secret_seen", "rotated", "deleted"} {
		if !report.At("accounts.#(" + finding + "==true)").Exists() {
			t.Errorf("the leaver report has no account with %s", finding)
		}
	}
}
