package operations_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/platform/keyring"
)

// With this many bundles, a kill that is aimed at the middle of the work on
// them nearly always lands there. What is checked holds wherever it lands.
const (
	bundles  = 30
	accounts = bundles*keyring.BundleSize - 2 // and two users
)

func importAccounts(owner *apiclient.Client) {
	owner.T.Helper()
	var list strings.Builder
	for i := range accounts {
		fmt.Fprintf(&list, "otpauth://totp/Example:user%d?secret=JBSWY3DPEHPK3PXP\n", i)
	}
	owner.Upload("/api/v1/twofaccounts/import", "file", []byte(list.String()), nil).Want(200).Has("imported", fmt.Sprint(accounts))
}

// storedKeys stops the server, and returns the wrapped bundles, oldest first.
func storedKeys(instance *harness.Instance) (keys []*jetstream.RawStreamMsg) {
	instance.Stop()
	instance.WithStore(func(store harness.Store) { keys = store.Messages(keyring.Stream) })
	return keys
}

// onDisk returns the subjects of those keys whose bytes are in a folder.
func onDisk(t *testing.T, dir string, keys []*jetstream.RawStreamMsg) (subjects []string) {
	t.Helper()
	var all []byte
	folder := os.DirFS(dir)
	must(t, fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var content []byte
			content, err = fs.ReadFile(folder, path)
			all = append(all, content...)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil // a temporary file
		}
		return err
	}))
	for _, key := range keys {
		if bytes.Contains(all, key.Data) {
			subjects = append(subjects, key.Subject)
		}
	}
	return subjects
}

// awaitFewer returns once a tenth of the keys that were on disk before have left it.
// It searches their stream alone, to be quicker than the work that it watches.
func awaitFewer(t *testing.T, instance *harness.Instance, keys []*jetstream.RawStreamMsg, before int) {
	t.Helper()
	stream := filepath.Join(instance.Data, "nats", "jetstream", "$G", "streams", keyring.Stream)
	await.Until(t, "keys are being overwritten", func() bool { return len(onDisk(t, stream, keys)) <= before*9/10 })
}

func TestARotationOutlastsKills(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	script := instance.Register("Ada").Script()
	importAccounts(script)
	old := storedKeys(instance)
	if found := onDisk(t, instance.Data, old); len(found) != bundles+1 {
		t.Fatalf("the search finds %d bundles, want the root and %d", len(found), bundles)
	}

	for _, served := range []bool{true, false} {
		if served {
			instance.Serve()
		}
		left, rotate := len(onDisk(t, instance.Data, old)), instance.Command(t.Context(), "keys", "rotate")
		must(t, rotate.Start())
		awaitFewer(t, instance, old, left)
		instance.Kill()
		_, _ = rotate.Process.Kill(), rotate.Wait() // it may have ended already
		t.Logf("killed with %d bundles to go", len(onDisk(t, instance.Data, old)))
	}

	instance.Run("keys", "rotate").Succeeds("None is left under an earlier master key")
	if left := onDisk(t, instance.Data, old); len(left) > 0 {
		t.Errorf("still on disk under the old master key: %v", left)
	}
	instance.Serve()
	script.Get("/api/v1/twofaccounts?withOtp=1").Want(200).Has(`#(otp.password!="")#|#`, fmt.Sprint(accounts))
	instance.Run("audit", "verify").Succeeds("intact", "(0 erased)")
	if copies := len(storedKeys(instance)); copies != len(old) {
		t.Errorf("%d copies of %d bundles are stored", copies, len(old))
	}
}

func TestAnErasureOutlastsAKill(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	ada := instance.Register("Ada")
	token, bo := ada.NewToken(), instance.Register("Bo")
	importAccounts(bo.Client)
	doomed := storedKeys(instance)[1:] // the root stays

	instance.Serve()
	deletion, err := http.NewRequestWithContext(t.Context(), http.MethodDelete, instance.URL()+bo.Path(""), http.NoBody)
	must(t, err)
	deletion.Header.Set("Authorization", "Bearer "+token)
	go func() {
		if reply, err := http.DefaultClient.Do(deletion); err == nil {
			_ = reply.Body.Close() // the kill came after it
		}
	}()
	awaitFewer(t, instance, doomed, bundles)
	instance.Kill()
	t.Logf("killed with %d bundles to go", len(onDisk(t, instance.Data, doomed)))

	instance.Serve()
	instance.Bearer(token).Get(bo.Path("")).Want(404)
	if left := onDisk(t, instance.Data, doomed); len(left) > 0 {
		t.Errorf("still on disk after their deletion: %v", left)
	}
}
