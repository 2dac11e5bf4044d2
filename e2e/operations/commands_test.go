// Package operations_test runs the built binary's backup, restore and keys
// commands as an operator types them.
package operations_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"filippo.io/age"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/platform/eventlog/natslog"
	"github.com/twofold/twofold/platform/keyring"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestBackupWipeRestore(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	script := instance.Register("Ada").Script()
	instance.Run("backup", "team.age").Fails("BACKUP_PASSPHRASE", "--recipient")
	instance.Env["BACKUP_PASSPHRASE"] = "a made-up passphrase"
	for file, flags := range map[string][]string{"checkpoint": nil, "key": {"--public-key"}} {
		printed := instance.Run(append([]string{"audit", "checkpoint"}, flags...)...).Succeeds().Stdout
		must(t, os.WriteFile(filepath.Join(instance.Dir, file), []byte(printed), 0o600))
	}
	instance.Run("backup", "team.age").Succeeds("Wrote and verified team.age", "1 key,")
	instance.Run("backup", "team.age").Fails("already exists")
	instance.Run("backup", "nowhere/team.age").Fails("cannot write nowhere/team.age")
	instance.Kill()
	must(t, os.RemoveAll(instance.Data))

	whole, err := os.ReadFile(filepath.Join(instance.Dir, "team.age"))
	must(t, err)
	must(t, os.WriteFile(filepath.Join(instance.Dir, "cut.age"), whole[:len(whole)-1], 0o600))
	instance.Run("restore", "cut.age").Fails("cut short or altered", "Nothing was written")
	instance.Run("restore", "checkpoint").Fails("not a Twofold backup")
	instance.Env["BACKUP_PASSPHRASE"] = "another"
	instance.Run("restore", "team.age").Fails("passphrase", "wrong")
	if _, err := os.Stat(instance.Data); err == nil {
		t.Fatal("a refused restore made the data folder")
	}

	instance.Env["BACKUP_PASSPHRASE"] = "a made-up passphrase"
	if warning := instance.Run("restore", "team.age").Succeeds("Restored", "master.key").Stderr; !strings.Contains(warning, "undone") {
		t.Errorf("the warning is %q", warning)
	}
	instance.Serve()
	script.Get("/api/v1/user").Want(200).Has("name", `"Ada"`)
	instance.Run("audit", "export", "log.jsonl").Succeeds()
	instance.Run("audit", "verify", "--export", "log.jsonl", "--checkpoint", "checkpoint", "--key", "key").Succeeds("intact")
}

func TestWithoutAServer(t *testing.T) {
	t.Parallel()
	identity, err := age.GenerateX25519Identity()
	must(t, err)
	instance := harness.Start(t, "LOG_FORMAT=json")
	script := instance.Register("Ada").Script()
	instance.AwaitOutput(`"level":"WARN","msg":"made a master key`)
	instance.Stop()
	must(t, os.WriteFile(filepath.Join(instance.Dir, "key.txt"), []byte("# made up\r\n"+identity.String()+"\r\n"), 0o600))

	instance.Run("keys", "rotate").Succeeds("Bundles of keys rewrapped: 2", "master.key")
	if told := instance.Run("backup", "team.age", "--recipient", identity.String()).Fails("public key").Stderr; strings.Contains(told, identity.String()) {
		t.Error("a private key was printed")
	}
	instance.Run("backup", "team.age", "--recipient", identity.Recipient().String(), "--json").Succeeds(`"keys": 1`)
	instance.Run("restore", "team.age", "--identity", "key.txt", "--check").Succeeds("is whole")
	instance.Run("restore", "team.age", "--identity", "key.txt").Fails("not empty")

	instance.Env["DATA_DIR"] = "restored"
	instance.Run("restore", "team.age", "--identity", "key.txt").Succeeds("Restored")
	instance.Env["APP_KEY"], instance.Env["APP_PREVIOUS_KEYS_FILE"] = strings.Repeat("k", 32), "data/master.key"
	instance.Run("keys", "rotate").Succeeds("Bundles of keys rewrapped: 2", "Remove APP_PREVIOUS_KEYS")
	delete(instance.Env, "APP_PREVIOUS_KEYS_FILE")
	instance.Serve()
	script.Get("/api/v1/user").Want(200).Has("name", `"Ada"`)
}

func TestServeTakesItsSettingsAsFlags(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	ada := instance.Register("Ada")
	instance.Stop()
	instance.Serve() // so that Bo's key is in another bundle
	bo, keys := ada.Create("Bo", false), storedKeys(instance)
	instance.WithStore(func(store harness.Store) { store.Replace(keyring.Stream, keys[:2]) })
	instance.Run("serve", "--release-url", "example.org").Fails("RELEASE_URL")
	refusal := instance.Run("serve").Fails("keys are missing").Stderr
	instance.Serve(regexp.MustCompile(`--accept-lost-keys=\S+`).FindString(refusal))
	ada.Get(bo.Path("")).Want(404)
}

func TestADamagedLogIsNamedAndNotBackedUp(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t, "BACKUP_PASSPHRASE=a made-up passphrase")
	ada := instance.Register("Ada")
	ada.Elsewhere().Login().Want(200)
	ada.Create("Bo", false)
	instance.Stop()
	var position uint64
	instance.WithStore(func(store harness.Store) {
		commits := store.Messages(natslog.Stream)
		altered := commits[slices.IndexFunc(commits, func(m *jetstream.RawStreamMsg) bool { return m.Subject == natslog.ActivitySubject })]
		altered.Data, position = bytes.Replace(altered.Data, []byte("user/1"), []byte("user/2"), 1), altered.Sequence
		store.Replace(natslog.Stream, commits)
	})
	instance.Run("backup", "team.age").Fails("no backup was made", fmt.Sprint("damaged at position ", position))
	if left, _ := filepath.Glob(filepath.Join(instance.Dir, "team.age*")); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}
