// Package install_test gets Twofold in the ways that docs/install.md gives, and
// runs what it got, away from the checkout. Nothing is downloaded. Under
// `make test` the builds only link; under a bare `go test` they compile once.
package install_test

import (
	"debug/elf"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

const secret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"

// expectToWork has a binary do its main job in an empty folder.
func expectToWork(t *testing.T, binary, version string) {
	t.Helper()
	expectStatic(t, binary)
	server := harness.New(t)
	server.Binary = binary
	server.Run("version").Succeeds("twofold " + version + " (")

	server.Serve()
	server.Get("/register").Want(http.StatusOK).Says("<form")
	ada := server.Register("Ada")
	ada.Post("/api/v1/twofaccounts", apiclient.Fields{"uri": "otpauth://totp/Example:ops?secret=" + secret}).Want(http.StatusCreated)
	expectCurrentCode(t, ada)
	server.Stop()

	server.Serve()
	ada = ada.Elsewhere()
	ada.Login().Want(http.StatusOK)
	expectCurrentCode(t, ada)
	server.Stop()
	server.Run("audit", "verify").Succeeds("intact")
}

func expectCurrentCode(t *testing.T, person *apiclient.Person) {
	t.Helper()
	asked := time.Now().Unix()
	reply := person.Get("/api/v1/twofaccounts/1/otp").Want(http.StatusOK)
	at := reply.At("generated_at").Int()
	want, err := totp.GenerateCode(secret, time.Unix(at, 0))
	must(t, err)
	if reply.At("password").String() != want || at < asked || at > time.Now().Unix() {
		t.Errorf("asked at %d and got %s, want the code %s", asked, reply.Body, want)
	}
}

// expectStatic looks only on Linux: elsewhere every program uses the system's libraries.
func expectStatic(t *testing.T, binary string) {
	t.Helper()
	if runtime.GOOS != "linux" {
		return
	}
	program, err := elf.Open(binary)
	must(t, err)
	defer program.Close() //nolint:errcheck // it was only read
	if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
		t.Error("the binary is linked dynamically")
	}
}

// shell runs programs in a folder, with more variables than the test has.
type shell struct {
	t         *testing.T
	dir       string
	variables []string
}

// run leaves the test out if the program is missing, unless CI=true.
func (s shell) run(program string, args ...string) string {
	s.t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		s.t.Skipf("install %s to run this test", program)
	}
	command := exec.CommandContext(s.t.Context(), program, args...)
	command.Dir = s.dir
	command.Env = append(append(command.Environ(), "GOPROXY=off"), s.variables...)
	output, err := command.CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s %q: %v\n%s", program, args, err, output)
	}
	return string(output)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
