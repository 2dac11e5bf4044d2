package spine_test

import (
	"bytes"
	"net"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/tidwall/gjson"

	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog/natslog"
	"github.com/twofold/twofold/platform/keyring"
)

func TestNothingPersonalIsStoredPlainAndDeletionDestroysTheKey(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t, "LOG_LEVEL=debug")
	ada := instance.Register("Adalberta")
	bo := instance.NewPerson("Bonifacius")
	bo.Client = bo.With("User-Agent", "Distinctive-Browser/1.0")
	address := fromAnotherLoopbackAddress(t, bo.Client)
	bo.ID = bo.Post("/user", bo.Form()).Want(201).At("id").Int()
	token := bo.NewToken()
	bo.Put("/user", fields{"name": "Bartholomew", "email": "bartholomew@example.org", "password": bo.Password}).Want(200)
	bo.Prefer("timezone", "Pacific/Galapagos")
	ada.Set("restrictList", "listed.person@example.org")
	instance.Post("/user/login", fields{"email": "unknown.person@example.org", "password": "a wrong guess"}).Want(401)
	instance.Post("/user/login", fields{"email": ada.Email, "password": "a wrong guess"}).Want(401)
	base, _ := url.Parse(instance.URL())
	private := []string{
		ada.Name, ada.Email, ada.Password, bo.Name, bo.Email, bo.Password, "Bartholomew", "bartholomew@", token,
		bo.HTTP.Jar.Cookies(base)[0].Value, "Distinctive-Browser", "Pacific/Galapagos", "listed.person", "unknown.person",
		"a wrong guess", "$argon2id$", address,
	}
	historyOf(t, ada.Client) // so that the index has been written too
	expectNonePlain(t, instance, private)
	instance.Stop()

	wrapped := wrappedKeyOf(t, instance, bo.ID)
	if len(twofoldtest.FilesHolding(t, instance.Data, wrapped)) == 0 {
		t.Fatal("the wrapped key is not on disk even before the deletion, so this test proves nothing")
	}
	instance.Serve()
	ada.Delete(bo.Path("")).Want(204)
	instance.Kill() // the answer alone promises that the key is gone
	if holding := twofoldtest.FilesHolding(t, instance.Data, wrapped); len(holding) > 0 {
		t.Errorf("the deleted user's wrapped key is still in %v", holding)
	}

	instance.Run("audit", "verify").Succeeds("intact")
	instance.Run("projections", "rebuild").Succeeds()
	if story := instance.Run("audit", "log").Succeeds("Adalberta deleted user #2.").Stdout; strings.Contains(story, "Bartholomew") {
		t.Errorf("history still names the deleted user:\n%s", story)
	}
	instance.Serve()
	ada.Get("/api/v1/users").Want(200).Has("#.name", `["Adalberta"]`)
	expectNonePlain(t, instance, private)
}

// fromAnotherLoopbackAddress gives a client an address that the server would
// have no other reason to write down, where the system has one.
func fromAnotherLoopbackAddress(t *testing.T, client *apiclient.Client) string {
	const address = "127.83.61.29"
	if runtime.GOOS != "linux" {
		t.Log("left out: a client's address, since only Linux has all of 127/8")
		return address
	}
	dialer := &net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(address)}}
	client.HTTP.Transport = &http.Transport{DialContext: dialer.DialContext, DisableKeepAlives: true}
	return address
}

func expectNonePlain(t *testing.T, instance *harness.Instance, private []string) {
	t.Helper()
	for _, text := range private {
		if holding := twofoldtest.FilesHolding(t, instance.Data, []byte(text)); len(holding) > 0 {
			t.Errorf("%q is in plain text in %v", text, holding)
		}
		if strings.Contains(instance.Output(), text) {
			t.Errorf("%q is in the server's log", text)
		}
	}
}

// wrappedKeyOf returns the stored bundle that holds a user's key.
func wrappedKeyOf(t *testing.T, instance *harness.Instance, user int64) (wrapped []byte) {
	t.Helper()
	instance.WithStore(func(store harness.Store) {
		var id string
		for _, commit := range store.Messages(natslog.Stream) {
			if registered := gjson.GetBytes(commit.Data, `events.#(type=="twofold.user.registered")`); registered.Get("data.user").Int() == user {
				id = registered.Get("sealed.key").String()
			}
		}
		bundle, _, _ := strings.Cut(id, "-")
		for _, key := range store.Messages(keyring.Stream) {
			if strings.HasSuffix(key.Subject, "."+bundle) {
				wrapped = key.Data
			}
		}
	})
	if wrapped == nil {
		t.Fatalf("user %d has no key", user)
	}
	return wrapped
}

func TestStartUpFinishesAnInterruptedDeletion(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	ada, bo := instance.Register("Ada"), instance.Register("Bo")
	instance.Stop()
	wrapped := wrappedKeyOf(t, instance, bo.ID)
	var before, after []*jetstream.RawStreamMsg
	instance.WithStore(func(store harness.Store) { before = store.Messages(keyring.Stream) })
	instance.Serve()
	ada.Delete(bo.Path("")).Want(204)
	instance.Stop()
	instance.WithStore(func(store harness.Store) { after = store.Messages(keyring.Stream) })

	for died, left := range map[string][]*jetstream.RawStreamMsg{
		"straight after the commit":        before,
		"once the bundle had its new copy": append(slices.Clone(before), after[len(after)-1]),
	} {
		instance.WithStore(func(store harness.Store) { store.Replace(keyring.Stream, left) })
		instance.Serve()
		if holding := twofoldtest.FilesHolding(t, instance.Data, wrapped); len(holding) > 0 {
			t.Errorf("after dying %s, the deleted user's wrapped key is still in %v", died, holding)
		}
		ada.Get("/api/v1/user").Want(200).Has("name", `"Ada"`)
		instance.Stop()
	}
}

func TestALivingUsersMissingKeyStopsStartUp(t *testing.T) {
	t.Parallel()
	instance := harness.Start(t)
	instance.Register("Ada")
	instance.Stop()
	instance.Serve() // so that Bo's key is in another bundle
	bo := instance.Register("Bo")
	instance.Stop()
	wrapped := wrappedKeyOf(t, instance, bo.ID)
	instance.WithStore(func(store harness.Store) {
		store.Replace(keyring.Stream, slices.DeleteFunc(store.Messages(keyring.Stream), func(key *jetstream.RawStreamMsg) bool {
			return bytes.Equal(key.Data, wrapped)
		}))
	})
	instance.Run("serve").Fails("missing", "user/2", "backup")
}
