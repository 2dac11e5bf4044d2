package spine_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/await"
)

func TestTheMainJob(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	ada := instance.Register("Ada")
	script := ada.Script()
	script.Get("/api/v1/user").Want(200).Has("is_admin", "true")

	bo := ada.Create("Bo", false)
	script.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo"]`).Has("#.is_admin", "[true,false]")
	ada.Patch(bo.Path("/promote"), fields{"is_admin": true}).Want(200)
	script.Get(bo.Path("")).Want(200).Has("info.is_admin", "true")
	ada.Set("enableSharing", true)
	script.Get("/api/v1/features/sharing").Want(200).Has("state", `"enabled"`)

	story := instance.Run("audit", "log").Succeeds("Ada promoted Bo to administrator.", "Ada switched sharing on.").Stdout
	if strings.Index(story, "promoted Bo") > strings.Index(story, "switched sharing") {
		t.Errorf("the story is out of order:\n%s", story)
	}
	instance.Run("audit", "log", "--url", instance.URL(), "--token", strings.TrimPrefix(script.Header.Get("Authorization"), "Bearer ")).Succeeds(story)

	answers := func() []string {
		return []string{
			string(script.Get("/api/v1/user").Want(200).Body),
			string(script.Get("/api/v1/settings").Want(200).Body),
			string(script.Get("/api/v1/events").Want(200).Body),
			script.Get("/api/v1/users").Want(200).At("#.{id,name,email,is_admin,preferences,created_at_iso,last_seen_at_iso}").Raw,
			instance.Run("audit", "log").Succeeds().Stdout,
			instance.Run("users", "list").Succeeds("bo@example.org").Stdout,
		}
	}
	before := answers()
	for _, upheaval := range []struct {
		name string
		do   func()
	}{
		{"a restart", func() { instance.Stop(); instance.Serve() }},
		{"a rebuild while serving", func() { instance.Run("projections", "rebuild").Succeeds("Rebuilt") }},
		{"a rebuild while stopped", func() {
			instance.Stop()
			instance.Run("projections", "rebuild").Succeeds("Rebuilt")
			instance.Serve()
		}},
	} {
		upheaval.do()
		if after := answers(); !slices.Equal(after, before) {
			t.Errorf("after %s the answers are\n%s\nand were\n%s", upheaval.name, after, before)
		}
	}

	var told []string
	for _, event := range expectFeedToMatchHistory(t, instance, script) {
		told = append(told, fmt.Sprintf("%s %s %s", event.Actor, event.Type, event.Data))
	}
	for _, want := range []string{`user/1 twofold.user.promoted {"user":2}`, `user/1 twofold.sharing.toggled {"enabled":true}`} {
		if !slices.Contains(told, want) {
			t.Errorf("the feed lacks %s:\n%s", want, strings.Join(told, "\n"))
		}
	}
}

func TestTheNamelessVariablesOfAWindowsPromptAreIgnored(t *testing.T) {
	t.Parallel()
	harness.New(t, `=C:=C:\Users\ada`).Run("version").Succeeds("twofold")
}

func TestOperatorCommandsWorkWithAndWithoutAServer(t *testing.T) {
	t.Parallel()
	instance := harness.New(t)
	// Deeper than a socket's path may be.
	instance.Env["DATA_DIR"] = filepath.Join(instance.Dir, strings.Repeat("deep folder/", 12))
	instance.Run("users", "list").Fails("no Twofold data", "--data")
	instance.Serve()
	ada := instance.Register("Ada")
	revokeOne := func() {
		ada.NewToken()
		ada.Delete(ada.Path("/pats")).Want(204)
	}

	revokeOne()
	instance.Run("tokens", "purge", "--expired").Succeeds("purged: 0")
	instance.Run("tokens", "purge", "--revoked", "--json").Succeeds(`"purged": 1`)
	instance.Run("healthcheck", "--url", instance.URL(), "--ready").Succeeds("ready")
	instance.Run("healthcheck", "--listen", strings.TrimPrefix(instance.URL(), "http://")).Succeeds("up")
	instance.Run("audit", "verify").Succeeds("intact")
	instance.Post("/operator/tokens/purge", fields{"revoked": true, "expired": true}).Want(404)

	revokeOne()
	instance.Kill() // which leaves the socket behind
	instance.Run("tokens", "purge", "--revoked", "--expired").Succeeds("purged: 1")
	instance.Run("users", "list", "--json").Succeeds(`"email": "ada@example.org"`)
	instance.Run("audit", "log").Succeeds("The operator purged")
	instance.Run("healthcheck", "--listen", "127.0.0.1:0").Fails("not up")
	instance.Run("version").Succeeds("twofold ")
	if wrong := instance.Run("tokens", "polish"); wrong.Status != 2 {
		t.Errorf("wrong usage gives the status %d", wrong.Status)
	}
}

func TestSignalsDrainRequestsUnderWay(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		instance := harness.Start(t)
		address := strings.TrimPrefix(instance.URL(), "http://")
		form, _ := json.Marshal(instance.NewPerson("Ada").Form())
		conn := dial(t, address)
		replies := bufio.NewReader(conn)
		send(t, conn, "POST /user HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", len(form))
		expectStatus(t, replies, http.StatusContinue) // the handler is now waiting for the body

		if err := instance.Process().Signal(signal); err != nil {
			t.Fatal(err)
		}
		await.Until(t, "the listener closes", func() bool { return instance.Get("/up").Status == 0 })
		send(t, conn, "%s", form)
		expectStatus(t, replies, http.StatusCreated)
		if status := instance.Wait(); status != 0 {
			t.Errorf("after %s the status is %d", signal, status)
		}
		instance.Run("users", "list").Succeeds("Ada")
	}
}

func dial(t *testing.T, address string) net.Conn {
	t.Helper()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func send(t *testing.T, conn net.Conn, format string, args ...any) {
	t.Helper()
	if _, err := fmt.Fprintf(conn, format, args...); err != nil {
		t.Fatal(err)
	}
}

func expectStatus(t *testing.T, replies *bufio.Reader, want int) {
	t.Helper()
	reply, err := http.ReadResponse(replies, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	if reply.StatusCode != want {
		t.Fatalf("status %d, want %d", reply.StatusCode, want)
	}
}
