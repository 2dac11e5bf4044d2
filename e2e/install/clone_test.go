package install_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twofold/twofold/e2e/harness"
)

func TestGoInstallFromACloneWorksAndKnowsItsTag(t *testing.T) {
	const tag = "v1.4.5"
	bin := t.TempDir()
	clone := cloneAsTagged(t, tag)
	// Go reads the tag by default, which a machine's own GOFLAGS may turn off.
	shell{t, clone, []string{"GOBIN=" + bin, "CGO_ENABLED=0"}}.run("go", "install", "-buildvcs=auto", "./cmd/twofold")
	must(t, os.RemoveAll(clone))
	expectToWork(t, filepath.Join(bin, "twofold"), tag)
}

// cloneAsTagged clones what the repository would hold after `git add --all` and
// a commit. That goes into a repository of the test's own, so work in progress
// is tested too, and the checkout needs no .git and is never written to.
func cloneAsTagged(t *testing.T, tag string) (clone string) {
	t.Helper()
	isolateGit(t)
	origin, clone := t.TempDir(), t.TempDir()
	checkout := shell{t, harness.Root(), []string{"GIT_DIR=" + origin, "GIT_WORK_TREE=" + harness.Root()}}
	outside := shell{t: t, dir: origin}
	outside.run("git", "init", "--bare")
	checkout.run("git", "add", "--all")
	checkout.run("git", "-c", "user.name=Ada", "-c", "user.email=ada@example.org", "-c", "maintenance.auto=false", "commit", "--message=Release")
	checkout.run("git", "tag", tag)
	outside.run("git", "clone", origin, clone)
	return clone
}

// isolateGit hides the developer's settings, such as signing, and the variables
// with which a hook that runs the tests would point git at the real repository.
func isolateGit(t *testing.T) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") {
			t.Setenv(name, "") // so that it is put back
			must(t, os.Unsetenv(name))
		}
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
}
