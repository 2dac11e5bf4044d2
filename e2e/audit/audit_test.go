// Package audit_test uses the audit commands of the built binary as an auditor would.
package audit_test

import (
	"bufio"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

func save(t *testing.T, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAnAuditorReadsHistoryFromAnotherMachine(t *testing.T) {
	t.Parallel()
	server := harness.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	ada.Set("enableSharing", true)
	ada.Post("/api/v1/twofaccounts", apiclient.Fields{"service": "Forge", "account": "ops", "otp_type": "totp", "secret": "JBSWY3DPEHPK3PXP"}).Want(201)
	ada.Post("/api/v1/twofaccounts/1/shares", apiclient.Fields{"user_ids": []int64{bo.ID}}).Want(201)
	bo.Get("/api/v1/twofaccounts/1/otp").Want(200)
	bo.Put("/user", apiclient.Fields{"name": "=Bo", "email": bo.Email, "password": bo.Password}).Want(200)

	laptop := harness.New(t, "TWOFOLD_URL="+server.URL(), "TWOFOLD_TOKEN="+bo.NewToken())
	laptop.Run("audit", "log").Fails("Only an administrator or an auditor")
	ada.Patch(bo.Path("/auditor"), apiclient.Fields{"is_auditor": true}).Want(200)
	laptop.Run("audit", "log").Succeeds("Ada became the first administrator.", "=Bo got a code for Forge (ops).", "=Bo was refused")
	laptop.Run("audit", "log", "--csv", "--actor", bo.Email).Succeeds("id,time,type", ",'=Bo registered.,")
	if got := laptop.Run("audit", "log", "--json", "--desc", "--limit", "1").Succeeds(`"sentence":"Ada made =Bo an auditor."`); strings.Count(got.Stdout, "\n") != 1 {
		t.Errorf("--limit 1 printed:\n%s", got.Stdout)
	}
	laptop.Run("audit", "state", "--at", "2").Succeeds("Position 2", " Bo ", "administrator")
	laptop.Run("audit", "exposure", bo.Email).Succeeds("#1", "Ada", "still has access")
	if got := laptop.Run("audit", "log", "--since", "soon"); got.Status != 2 || !strings.Contains(got.Stderr, "--since must be") {
		t.Errorf("a bad time gave status %d: %s", got.Status, got.Stderr)
	}

	ada.Delete(bo.Path("")).Want(204)
	server.Stop()
	server.Run("audit", "exposure", "2", "--json").Succeeds(`"codes_seen": 1`)
	server.Run("audit", "exposure", bo.Email).Fails("give a deleted user by ID")
	server.Run("audit", "log").Succeeds("User #2 got a code for Ada's account #1.")
}

func TestAnExportIsVerifiedWithNoServerAndNoMasterKey(t *testing.T) {
	t.Parallel()
	server, laptop := harness.Start(t), harness.New(t)
	ada := server.Register("Ada")
	server.Register("Bo")
	key := server.Run("audit", "checkpoint", "--public-key").Succeeds().Stdout
	save(t, laptop.Dir, "checkpoint", "\ufeff"+strings.ReplaceAll(server.Run("audit", "checkpoint").Succeeds().Stdout, "\n", "\r\n"))
	save(t, laptop.Dir, "key", key)
	ada.Set("enableSharing", true)
	server.Run("audit", "export", filepath.Join(laptop.Dir, "log")).Succeeds("3 commits")
	server.Stop()
	export := server.Run("audit", "export", "-").Succeeds().Stdout
	save(t, laptop.Dir, "altered", strings.Replace(export, `"actor":"user/2"`, `"actor":"user/1"`, 1))
	save(t, laptop.Dir, "short", export[:strings.IndexByte(export, '\n')])

	verify := func(export, key string) harness.Result {
		return laptop.Run("audit", "verify", "--export", export, "--checkpoint", "checkpoint", "--key", key)
	}
	verify("log", key).Succeeds("intact up to the checkpoint: position 2", "After it: 1 commit,")
	verify("log", "key").Succeeds("intact")
	verify("altered", key).Fails("position 2")
	verify("short", key).Fails("cut short")
	verify("log", "checkpoint").Fails("--key")
	server.Run("audit", "verify", "--export=", "--checkpoint=", "--key=").Fails("--checkpoint")
}

func TestFollowingOutlastsTheServer(t *testing.T) {
	t.Parallel()
	server := harness.Start(t)
	server.Register("Ada")
	server.Stop()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	follow := server.Command(ctx, "audit", "log", "--follow", "--type", "user.registered")
	out, err := follow.StdoutPipe()
	if err := errors.Join(err, follow.Start()); err != nil {
		t.Fatal(err)
	}
	defer func() {
		cancel()
		_ = follow.Wait() // it was killed
	}()
	lines := bufio.NewScanner(out)
	expect := func(sentence string) {
		t.Helper()
		if !lines.Scan() || !strings.HasSuffix(lines.Text(), sentence) {
			t.Fatalf("read %q, want %q", lines.Text(), sentence)
		}
	}
	expect("Ada registered.")
	// The command may hold the data folder for a moment more, and this waits for it.
	server.Run("audit", "verify").Succeeds()
	for _, name := range []string{"Bo", "Cy"} {
		server.Serve()
		server.Register(name)
		expect(name + " registered.")
		server.Stop()
	}
}
