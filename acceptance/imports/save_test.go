package imports_test

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/imports"
)

func TestSavingReportsEachEntry(t *testing.T) {
	server, ada := start(t)
	file := aegis(aegisEntry{name: "first"}, aegisEntry{name: "odd", kind: "motp"}, aegisEntry{name: "second"}, aegisEntry{name: "first"})
	const failed = `[{"entry":"Forge (odd)","reason":"mOTP accounts are not supported"}]`

	ada.Post(save, file).Want(http.StatusOK).Has("@this", `{"imported":2,"duplicates":1,"failed":`+failed+`}`)
	before := ada.Get(accounts).Has("#.account", `["first","second"]`).Position()
	if again := ada.Post(save, file).Has("@this", `{"imported":0,"duplicates":3,"failed":`+failed+`}`); again.Position() != before {
		t.Errorf("a repeat moved the log from %d to %d", before, again.Position())
	}
	server.NeverStoredPlain(secret, "Forge")
}

func TestGroupsAreBrought(t *testing.T) {
	_, ada := start(t)
	work := ada.Post("/api/v1/groups", fields{"name": "Work"}).Want(http.StatusCreated).At("id").Raw
	long := strings.Repeat("я", 32)

	ada.Post(save, aegis(
		aegisEntry{name: "a", group: "Work"}, aegisEntry{name: "b", group: long + " and more"},
		aegisEntry{name: "c", group: "All"}, aegisEntry{name: "d", group: long + " and more"}, aegisEntry{name: "e"},
	)).Has("imported", "5").Says("renamed")

	groups := ada.Get("/api/v1/groups").Has("#.name", `["All","Work","`+long+`","All imported"]`).Has("#.twofaccounts_count", "[5,1,2,1]")
	ada.Get(accounts).Has("0.group_id", work).Has("4.group_id", "null")
	for _, group := range groups.At("#(id>0)#").Array() {
		ada.Put("/api/v1/groups/"+group.Get("id").Raw, fields{"name": group.Get("name").String()}).Want(http.StatusOK)
	}
}

func TestAnEntryWithoutAGroupGoesToTheDefaultOne(t *testing.T) {
	_, ada := start(t)
	inbox := ada.Post("/api/v1/groups", fields{"name": "Inbox"}).Want(http.StatusCreated).At("id")
	ada.Prefer("defaultGroup", inbox.Int())
	ada.Post(save, numbered(1)).Want(http.StatusOK)
	ada.Get(accounts).Has("0.group_id", inbox.Raw)
}

func TestIconsAreBroughtCleanedOrLeftWithANotice(t *testing.T) {
	server, ada := start(t)
	file := aegis(aegisEntry{name: "a", icon: svg("forge")}, aegisEntry{name: "b", icon: svg("forge")}, aegisEntry{name: "c", icon: []byte("<html>")})
	previewed := ada.Post(preview, file).Want(http.StatusOK)
	ada.Post(save, file).Has("imported", "3").Says("damaged")

	list := ada.Get(accounts).Has("2.icon", "null")
	for _, path := range []string{"0.icon", "1.icon"} {
		previewed.Says(list.At(path).Raw)
		if icon := server.Get("/storage/icons/" + list.At(path).String()).Want(http.StatusOK).Says(`id="forge"`); bytes.Contains(icon.Body, []byte("alert")) {
			t.Errorf("the icon is served as %s", icon.Body)
		}
	}
	if stored := twofoldtest.EventsOf[events.IconStored](server); len(stored) != 2 || list.At("0.icon").Raw == list.At("1.icon").Raw {
		t.Errorf("%d icons were stored, want one for each account: %s", len(stored), list.Body)
	}
}

func TestAFullQuotaCostsOnlyIcons(t *testing.T) {
	_, ada := start(t, twofoldtest.Env("ICON_QUOTA_MIB", "1"))
	large := append(fixture(t, "../../platform/importer/testdata/google.png"), make([]byte, 600<<10)...)
	ada.Post(save, aegis(aegisEntry{name: "a", icon: large}, aegisEntry{name: "b", icon: large})).Has("imported", "2").Says("room")
	ada.Get(accounts).Has("1.icon", "null").Says(".png")
}

func TestAnIconlessEntryGetsItsLogo(t *testing.T) {
	logos := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(svg("official")) }))
	t.Cleanup(logos.Close)
	server, ada := start(t, twofoldtest.Env("ICON_SELFH_URL", logos.URL))
	ada.Post(save, aegis(aegisEntry{name: "before"})).Want(http.StatusOK)
	ada.Set("enableIconLookup", true)
	ada.Post(save, aegis(aegisEntry{name: "own", icon: svg("own")}, aegisEntry{name: "after"})).Want(http.StatusOK)

	list := ada.Get(accounts).Has("0.icon", "null")
	server.Get("/storage/icons/" + list.At("1.icon").String()).Says(`id="own"`)
	server.Get("/storage/icons/" + list.At("2.icon").String()).Says(`id="official"`)
}

func TestAChosenSubsetIsSaved(t *testing.T) {
	var service *imports.Service
	server, ada := start(t, twofoldtest.Wiring(fx.Populate(&service)))
	caller := callerOf(server, ada)
	file, err := service.Read(t.Context(), caller, []byte(numbered(4)["payload"].(string)), "")
	if err != nil {
		t.Fatal(err)
	}
	file.Entries[0].Account.Digits = 99 // as if altered in a form

	report, err := service.Save(t.Context(), caller, imports.Only(file, []int{3, 0, 1, 3, -1, 4}))
	if err != nil || report.Imported != 2 || report.Duplicates != 0 || len(report.Failed) != 1 {
		t.Errorf("got %+v, %v", report, err)
	}
	ada.Get(accounts).Has("#.account", `["user1","user3"]`)
}

func callerOf(server *twofoldtest.Server, person *apiclient.Person) (caller state.Caller) {
	server.State.Read(func(now *state.State) {
		user, _ := now.Users.Get(events.UserID(person.ID))
		caller = state.Caller{Actor: user.ID.Actor(), SignIn: state.SignIn{Method: events.ByPassword, At: server.Clock.Now(), Generation: user.Generation}}
	})
	return caller
}
