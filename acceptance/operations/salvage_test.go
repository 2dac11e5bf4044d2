package operations_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
)

func TestCarryingOnAfterDeletionsWereLost(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	kept, dropped := addAccount(ada.Client, nil), addAccount(ada.Client, nil)
	addAccount(bo.Client, nil)
	head := server.Storage.Log.Known()
	server.Stop()
	log, earlier := filepath.Join(server.Data.NATS(), "jetstream", "$G", "streams", natslog.Stream), filepath.Join(t.TempDir(), "log")
	must(t, os.CopyFS(earlier, os.DirFS(log)))
	server.Restart()
	ada.Delete(bo.Path("")).Want(204)
	ada.Delete(dropped).Want(204)
	server.Stop()
	must(t, os.RemoveAll(log))
	must(t, os.CopyFS(log, os.DirFS(earlier)))

	refusesToStart(t, server, fmt.Sprint("--accept-head=", head))
	server.Env["ACCEPT_HEAD"] = fmt.Sprint(head)
	message := refusesToStart(t, server, "3 keys are missing", "account/2 account/3 user/2")
	server.Env["ACCEPT_LOST_KEYS"] = "3"
	refusesToStart(t, server, message)
	server.Env["ACCEPT_LOST_KEYS"] = regexp.MustCompile(`--accept-lost-keys=(\S+)`).FindStringSubmatch(message)[1]
	server.Restart()

	var recorded []string
	for _, event := range server.Events() {
		if event.ID.Position > uint64(head) {
			recorded = append(recorded, fmt.Sprint(event.Actor, " ", event.Event.Type(), " ", event.Event.Subject()))
		}
	}
	want := []string{"operator twofold.instance.restored instance", "operator twofold.user.deleted user/2", "operator twofold.account.deleted account/2"}
	if !slices.Equal(recorded, want) {
		t.Errorf("recorded %q, want %q", recorded, want)
	}
	delete(server.Env, "ACCEPT_HEAD")
	delete(server.Env, "ACCEPT_LOST_KEYS")
	server.Restart()
	ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada"]`)
	ada.Get(kept + "/otp").Want(200)
	ada.Get(dropped).Want(404)
}
