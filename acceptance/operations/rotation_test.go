package operations_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/natstest"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/platform/roster"
)

const rotate = "/operator/keys/rotate"

// storedKeys returns every stored copy of every bundle of keys.
func storedKeys(t *testing.T, server *twofoldtest.Server) (stored []*jetstream.RawStreamMsg) {
	t.Helper()
	stream, err := server.Storage.Bus.JetStream.Stream(t.Context(), keyring.Stream)
	must(t, err)
	for next := uint64(1); ; {
		msg, err := stream.GetMsg(t.Context(), next, jetstream.WithGetMsgSubject("twofold.keys.*"))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return stored
		}
		must(t, err)
		stored, next = append(stored, msg), msg.Sequence+1
	}
}

func wantGone(t *testing.T, server *twofoldtest.Server, old []*jetstream.RawStreamMsg) {
	t.Helper()
	for _, key := range old {
		if files := twofoldtest.FilesHolding(t, string(server.Data), key.Data); len(files) > 0 {
			t.Errorf("the old copy of %s is still in %v", key.Subject, files)
		}
	}
}

func TestRotatingAGeneratedKey(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	ada.Create("Bo", false)
	oldMaster, err := config.ReadSecret(server.Data.MasterKey())
	must(t, err)
	old := storedKeys(t, server)
	if len(twofoldtest.FilesHolding(t, string(server.Data), old[0].Data)) == 0 {
		t.Fatal("the search cannot find a key that is there")
	}

	ada.Post(rotate, nil).Want(404)
	server.Operator().Post(rotate, nil).Want(200).Has("rewrapped", "2") // the root and one bundle
	wantGone(t, server, old)
	server.NeverStoredPlain(oldMaster)
	ada.Create("Cy", false)
	server.Operator().Post(rotate, nil).Want(200).Has("rewrapped", "2")

	server.Restart()
	ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo","Cy"]`)
	server.Env["APP_KEY"] = oldMaster
	refusesToStart(t, server, "master key")
}

func TestRotatingAppKey(t *testing.T) {
	t.Parallel()
	oldMaster, next := newMaster(), keyring.NewKey()
	server := twofoldtest.Start(t, with("APP_KEY", oldMaster))
	ada, old := server.Register("Ada"), storedKeys(t, server)
	server.Operator().Post(rotate, nil).Says("no new master key")
	server.Operator().Post(rotate+"?master="+string(keyring.FingerprintOf(next)), nil).Says("restart it")

	with("APP_KEY", keyring.FormatMaster(next), "APP_PREVIOUS_KEYS", oldMaster)(server)
	server.Restart()
	server.Operator().Post(rotate+"?master="+string(keyring.FingerprintOf(next)), nil).Want(200).Has("rewrapped", "2")
	wantGone(t, server, old)

	delete(server.Env, "APP_PREVIOUS_KEYS")
	server.Restart()
	ada.Get("/api/v1/user").Want(200).Has("name", `"Ada"`)
}

// A crash leaves each bundle under the old master, under both, or under the new.
func TestARotationResumesFromEveryStep(t *testing.T) {
	t.Parallel()
	const bundles = 3
	for step := range 2*bundles + 1 {
		t.Run(fmt.Sprint("after write ", step), func(t *testing.T) {
			t.Parallel()
			server := twofoldtest.Start(t)
			ada := server.Register("Ada")
			server.Restart() // so that Bo's key is in another bundle
			ada.Create("Bo", false)
			old, next := storedKeys(t, server), newMaster()
			must(t, os.WriteFile(server.Data.NextMasterKey(), []byte(next), 0o600))
			rotateByHand(t, server, old, next, step)

			server.Restart()
			ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo"]`)
			ada.Create("Cy", false)
			server.Operator().Post(rotate, nil).Want(200)
			wantGone(t, server, old)
			if count := len(storedKeys(t, server)); count != bundles+1 {
				t.Errorf("%d copies of %d bundles are stored", count, bundles+1)
			}
			if saved, _ := config.ReadSecret(server.Data.MasterKey()); saved != next {
				t.Error("master.key is not the key that the rotation began with")
			}
			server.Restart()
			ada.Get("/api/v1/users").Want(200).Has("#.name", `["Ada","Bo","Cy"]`)
		})
	}
}

// rotateByHand makes a rotation's first writes, in the stored format.
func rotateByHand(t *testing.T, server *twofoldtest.Server, old []*jetstream.RawStreamMsg, next string, writes int) {
	to, err := keyring.ParseMaster(next)
	must(t, err)
	js := server.Storage.Bus.JetStream
	stream, err := js.Stream(t.Context(), keyring.Stream)
	must(t, err)
	for write := range writes {
		stored := old[write/2]
		if write%2 == 1 {
			must(t, stream.SecureDeleteMsg(t.Context(), stored.Sequence))
			continue
		}
		id := []byte(strings.TrimPrefix(stored.Subject, "twofold.keys."))
		key, err := server.Storage.Keys.Master().Derive("key wrapping").Open(stored.Data[1:], id)
		must(t, err)
		_, err = js.Publish(t.Context(), stored.Subject, append([]byte{1}, to.Derive("key wrapping").Seal(key, id)...))
		must(t, err)
	}
}

func TestDroppingTheOldKeyTooEarlyIsExplained(t *testing.T) {
	t.Parallel()
	server, next := twofoldtest.Start(t, with("APP_KEY", newMaster())), newMaster()
	server.Register("Ada")
	rotateByHand(t, server, storedKeys(t, server), next, 2)
	server.Env["APP_KEY"] = next
	refusesToStart(t, server, "APP_PREVIOUS_KEYS", "keys rotate")
}

func TestRotationOnACluster(t *testing.T) {
	t.Parallel()
	cluster, oldMaster, next := onCluster(t), newMaster(), newMaster()
	both := with("APP_KEY", next, "APP_PREVIOUS_KEYS", oldMaster)
	second := twofoldtest.Start(t, cluster, with("APP_KEY", oldMaster))
	ada, first := second.Register("Ada"), twofoldtest.Start(t, cluster, both)
	script := first.Bearer(ada.NewToken())

	var leavers []*apiclient.Person
	for i := range 8 {
		leavers = append(leavers, script.Create(fmt.Sprint("Leaver", i), false))
	}
	ada.Get(leavers[0].Path("")).Want(200).Has("info.name", `"Leaver0"`) // on the node without the new key
	first.Operator().Post(rotate, nil).Says(string(second.Data))

	both(second)
	second.Restart()
	var busy sync.WaitGroup
	for i, leaver := range leavers {
		busy.Go(func() {
			ada.Delete(leaver.Path("")).Want(204)
			ada.Create(fmt.Sprint("Joiner", i), false)
		})
	}
	first.Operator().Post(rotate, nil).Want(200)
	busy.Wait()

	if count := len(storedKeys(t, first)); count != 4 {
		t.Errorf("%d bundles are stored, want the root, Ada's, the leavers' and the joiners'", count)
	}
	delete(first.Env, "APP_PREVIOUS_KEYS")
	first.Restart()
	script.Get("/api/v1/users").Want(200).Has("#", "9").Has(`#(name=="")#`, "[]")
}

func TestANodeThatMissedARotationStoresNothingAndStops(t *testing.T) {
	t.Parallel()
	nats, oldMaster := with("NATS_URL", natstest.Start(t)), newMaster()
	var entry *roster.Roster
	missed := twofoldtest.Start(t, nats, with("APP_KEY", oldMaster), twofoldtest.Wiring(fx.Populate(&entry)))
	ada := missed.Register("Ada")
	missed.Restart()                  // so that it has no spare keys
	must(t, entry.Leave(t.Context())) // as after a minute's pause
	other := twofoldtest.Start(t, nats, with("APP_KEY", newMaster(), "APP_PREVIOUS_KEYS", oldMaster))
	other.Operator().Post(rotate, nil).Want(200)

	missed.Post("/user", ada.NewPerson("Bo").Form()).Want(503)
	if count := len(storedKeys(t, other)); count != 2 {
		t.Errorf("%d bundles are stored, want the root and Ada's", count)
	}
	await.Until(t, "the node checks its master key", func() bool {
		missed.Clock.Advance(roster.Interval)
		return len(missed.App.Failed()) > 0
	})
	stopsByItself(t, missed, "APP_KEY")
}
