package feed_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestTheExampleKeepsItsListOfAdministrators(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	program, list := filepath.Join(folder, "consumer.exe"), filepath.Join(folder, "admins.json")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-C", "../../docs/examples/consumer", "-o", program).CombinedOutput(); err != nil {
		t.Fatalf("building the example: %v\n%s", err, output)
	}
	s := twofoldtest.Start(t, listening())
	ada := s.Register("ada")
	bo, cy := ada.Create("bo", true), ada.Create("cy", false)
	r := newReader(t, ada.Client)

	start := func() *exec.Cmd {
		example := exec.CommandContext(t.Context(), program, list)
		example.Env = []string{"FEED_URL=" + r.url(), "FEED_USER=" + r.user, "FEED_PASSWORD=" + r.password, "FEED_DURABLE=" + r.durable}
		example.Stderr = new(strings.Builder)
		must(t, example.Start())
		return example
	}
	lists := func(want string) {
		t.Helper()
		s.Settle()
		await.Until(t, "the example lists "+want, func() bool {
			got, _ := os.ReadFile(list)
			return string(got) == want && ada.Get("/api/v1/consumers").At("0.behind").Int() == 0
		})
	}
	promote := func(p *apiclient.Person, admin bool) {
		ada.Patch(p.Path("/promote"), apiclient.Fields{"is_admin": admin}).Want(200)
	}

	example := start()
	lists("[1,2]")
	promote(cy, true)
	lists("[1,2,3]")
	must(t, example.Process.Kill())
	_ = example.Wait() // it was killed
	await.Until(t, "it is seen to be gone", func() bool { return ada.Get("/api/v1/consumers").At("0.connections").Int() == 0 })

	promote(bo, false)
	example = start()
	lists("[1,3]")
	must(t, s.Workers.Rebuild(t.Context()))
	ada.Delete(cy.Path("")).Want(204)
	lists("[1]")

	ada.Delete(r.path).Want(204)
	if err := example.Wait(); err == nil || !strings.Contains(fmt.Sprint(example.Stderr), "revoked") {
		t.Errorf("once revoked it ended with %v:\n%s", err, example.Stderr)
	}
}
