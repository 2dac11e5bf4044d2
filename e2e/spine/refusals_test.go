package spine_test

import (
	"bufio"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/twofold/twofold/e2e/harness"
)

func TestTheMasterKeyIsNeverReplaced(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	ada := instance.Register("Ada")
	instance.AwaitOutput("made a master key.*does not protect")
	instance.Stop()
	inPlace, elsewhere := filepath.Join(instance.Data, "master.key"), filepath.Join(instance.Dir, "elsewhere.key")

	instance.Env["APP_KEY"] = "base64:" + base64.StdEncoding.EncodeToString(make([]byte, 32))
	instance.Run("serve").Fails("APP_KEY", "not the one")
	instance.Env["APP_KEY"] = "too short"
	instance.Run("serve").Fails("APP_KEY", "32 characters")
	delete(instance.Env, "APP_KEY")

	must(t, os.Rename(inPlace, elsewhere))
	instance.Run("serve").Fails("no master key", "master.key", "APP_KEY_FILE")
	if _, err := os.Stat(inPlace); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a new master key was written over existing data (%v)", err)
	}
	must(t, os.WriteFile(inPlace, nil, 0o600))
	instance.Run("serve").Fails("does not hold a master key")

	instance.Env["APP_KEY_FILE"] = elsewhere
	instance.Serve()
	ada.Get("/api/v1/user").Want(200).Has("name", `"Ada"`)
}

func TestAFolderOrPortInUseIsNamed(t *testing.T) {
	t.Parallel()
	first := harness.Start(t)
	first.Run("serve").Fails("another Twofold", "--data")

	second := harness.New(t)
	address := strings.TrimPrefix(first.URL(), "http://")
	second.Run("serve", "--listen", address).Fails(address, "in use", "--listen")
	if _, err := os.Stat(filepath.Join(second.Data, "master.key")); err == nil {
		t.Error("a server that could not listen made a master key")
	}

	first.Register("Ada")
	first.Run("users", "list").Succeeds("Ada")
}

func TestBadSettingsAreAllNamedBeforeAnythingIsWritten(t *testing.T) {
	t.Parallel()
	instance := harness.New(t, "APP_URL=vault.example.org", "LOG_LEVEL=chatty", "LISTEN=everywhere")
	instance.Run("serve").Fails("APP_URL: ", "LOG_LEVEL: ", "LISTEN: ")
	harness.New(t, "USERPREF_DEFAULT__THEME=pink").Run("serve").Fails("USERPREF_DEFAULT__THEME", "system, light, dark")

	must(t, os.WriteFile(filepath.Join(instance.Dir, ".env"), []byte("APP_NAME=Ours\nMAIL_PASSWORD=\"hunter2\n"), 0o600))
	if refused := instance.Run("serve").Fails(".env", "line 2"); strings.Contains(refused.Stderr, "hunter2") {
		t.Errorf("the refusal shows a secret: %s", refused.Stderr)
	}
	if _, err := os.Stat(instance.Data); err == nil {
		t.Error("the data folder was created")
	}
}

func TestAFullDiskIsNamedAndNothingIsLost(t *testing.T) {
	t.Parallel()
	instance := harness.New(t)
	must(t, os.Mkdir(instance.Data, 0o700))
	if output, err := exec.CommandContext(t.Context(), "mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", instance.Data).CombinedOutput(); err != nil {
		t.Skipf("left out: a small disk cannot be mounted here: %s", output)
	}
	t.Cleanup(func() {
		instance.Kill()
		must(t, exec.CommandContext(context.Background(), "umount", instance.Data).Run())
	})
	ballast := filepath.Join(instance.Data, "ballast")
	fill := func() {
		if err := os.WriteFile(ballast, make([]byte, 48<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("filling the disk: %v", err)
		}
	}
	instance.Serve()
	script := instance.Register("Ada").Script()
	historyOf(t, script)

	fill()
	script.Put("/api/v1/settings/enableSharing", fields{"value": true}).Want(503).Says("disk is full")
	script.Get("/api/v1/settings/enableSharing").Want(200).Has("value", "false")
	instance.AwaitOutput("the disk is full.*free some space")
	must(t, os.Remove(ballast))
	script.Set("enableSharing", true)

	instance.Stop()
	fill()
	instance.Run("serve").Fails("disk is full", "free some space")
	must(t, os.Remove(ballast))
	instance.Serve()
	script.Get("/api/v1/settings/enableSharing").Want(200).Has("value", "true")
	instance.Run("audit", "verify").Succeeds("intact")
}

func TestAnOversizedBodyIsRefusedBeforeItIsSent(t *testing.T) {
	t.Parallel()
	conn := dial(t, strings.TrimPrefix(harness.Start(t).URL(), "http://"))
	send(t, conn, "POST /user HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n", 1<<20+1)
	expectStatus(t, bufio.NewReader(conn), http.StatusRequestEntityTooLarge)
}

func TestASlowClientIsCutOff(t *testing.T) {
	t.Parallel()
	conn := dial(t, strings.TrimPrefix(harness.Start(t).URL(), "http://"))
	send(t, conn, "GET /up HTTP/1.1\r\nHost: loc")
	must(t, conn.SetReadDeadline(time.Now().Add(2*time.Minute)))
	if _, err := io.ReadAll(conn); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Error("the server kept the connection open")
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
