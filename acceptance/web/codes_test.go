package web_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/html"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// rfcSecret is the key of the test vectors in RFC 4226 and RFC 6238.
const rfcSecret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"

func keepAccount(owner *apiclient.Person, kind, service string) (path string) {
	owner.T.Helper()
	fields := apiclient.Fields{"otp_type": kind, "service": service, "account": "ops", "secret": rfcSecret}
	return "/account/" + owner.Post("/api/v1/twofaccounts?withSecret=0", fields).Want(http.StatusCreated).At("id").String()
}

// lists expects the list to show exactly these services, in this order.
func (p shownPage) lists(services ...string) shownPage {
	p.browser.T.Helper()
	var shown []string
	for row := range p.root.Descendants() {
		if _, hidden := lookUpAttribute(row, "hidden"); row.Data != "li" || hidden {
			continue
		}
		for inner := range row.Descendants() {
			if inner.Data == "b" && inner.Type == html.ElementNode {
				shown = append(shown, wordsIn(inner))
			}
		}
	}
	if !slices.Equal(shown, services) {
		p.browser.T.Errorf("%s lists %q, want %q", p.path, shown, services)
	}
	return p
}

func TestACodeIsShownOnlyOnRequestAndOnRecord(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	openPage(ada.Client, "/accounts").shows("Add your first account")
	bank := keepAccount(ada, "hotp", "<i>Bank</i>")
	list := openPage(ada.Client, "/accounts").lists("<i>Bank</i>").hides(rfcSecret, "755 224")
	if revealed := twofoldtest.EventsOf[events.CodeRevealed](server); len(revealed) != 0 || list.Header.Get("Cache-Control") != "no-store" {
		t.Errorf("the list recorded %v, and may be kept as %q", revealed, list.Header.Get("Cache-Control"))
	}

	list.send("I<i>Bank</i> ops").shows("755 224")
	ada.Prefer("formatPasswordBy", 2)
	list.send("I<i>Bank</i> ops").shows("28 70 82")
	ada.Prefer("formatPassword", false)
	list.send("I<i>Bank</i> ops").shows("359152")
	if revealed := twofoldtest.EventsOf[events.CodeRevealed](server); len(revealed) != 3 {
		t.Errorf("three codes were recorded as %v", revealed)
	}
	postForm(bo.Client, bank+"/code", nil).is(http.StatusForbidden, bank+"/code")
	openPage(ada.Client, bank+"/log").shows("Ada", ada.Email, "127.0.0.1")
}

func TestACodeComesWithTheTimeThatItHasLeft(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	mail := keepAccount(ada, "totp", "Mail")
	keepAccount(ada, "hotp", "Bank")
	keepAccount(bo, "totp", "Shop")
	server.Clock.Advance(server.Clock.Now().Truncate(time.Minute).Add(time.Minute + 17500*time.Millisecond).Sub(server.Clock.Now()))

	if refresh := postForm(ada.Client, mail+"/code", nil).shows("12 s left").Header.Get("Refresh"); refresh != "12; url=/accounts" {
		t.Errorf("the page is left by %q", refresh)
	}
	postForm(ada.Client, "/accounts/codes", url.Values{"ids": {"1", "2", "3"}}).Has("#.id", "[1]").Has("0.left", "12500").Has("0.period", "30000")
	postForm(ada.Client, "/accounts/codes", nil).Has("@this", "[]")
	ada.Get("/api/v1/twofaccounts/2").Has("counter", "0")
}

func TestSearchAndGroups(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t, twofoldtest.Env("APP_SUBDIRECTORY", "team")).Register("Ada")
	keepAccount(ada, "totp", "Mail")
	keepAccount(ada, "totp", "Bank")
	openPage(ada.Client, "/groups").
		send("Create group", "Name of a new group", "All").blames("Name of a new group", "kept for").holds("Name of a new group", "All").
		send("Create group", "Name of a new group", "Jobs").follow("Rename Jobs").send("Rename", "Name", "Work").
		send("Create group", "Name of a new group", "Home").send("Move up Home")
	ada.Get("/api/v1/groups").Has("#.name", `["All","Home","Work"]`)
	postForm(ada.Client, "/accounts/move", url.Values{"ids": {"2"}, "group_id": {"1"}}).shows("Moved Bank (ops) to Work.")

	openPage(ada.Client, "/accounts").lists("Mail", "Bank").send("No group 1").lists("Mail").send("Work 1").lists("Bank")
	openPage(ada.Client, "/accounts").lists("Bank")
	openPage(ada.Client, "/accounts?q=OPS+mai").lists("Mail")
	ada.Prefer("defaultGroup", -1)
	openPage(ada.Client, "/accounts?group=2").follow("Add").holds("Group", "2")
	ada.Prefer("rememberActiveGroup", false)
	openPage(ada.Client, "/accounts").lists("Mail", "Bank")
	ada.Prefer("defaultGroup", 1)
	openPage(ada.Client, "/accounts").lists("Bank")

	openPage(ada.Client, "/groups").follow("Delete Work").shows("It has 1 account").send("Delete group")
	openPage(ada.Client, "/accounts?group=1").lists("Mail", "Bank")
}

func TestOrderAndBulkActions(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	ada.Set("enableSharing", true)
	for _, service := range []string{"Zoo", "bank", "Élan"} {
		keepAccount(ada, "totp", service)
	}
	openPage(bo.Client, keepAccount(bo, "totp", "Mail")+"/sharing").send("Share", "Name or email", "Ada")

	manage := openPage(ada.Client, "/accounts/manage").send("Sort A–Z").lists("bank", "Élan", "Mail", "Zoo").
		send("Move up Zoo (ops)").send("Move up bank (ops)").lists("bank", "Élan", "Zoo", "Mail")
	ada.Prefer("sortCaseSensitive", true)
	manage.send("Sort Z–A").lists("Élan", "bank", "Zoo", "Mail").send("Delete").shows("Select at least one")

	some := url.Values{"ids": {"1", "2", "4"}}
	export := postForm(ada.Client, "/accounts/export", some).shows("Export 2 accounts", "leaves out 1 account").hides(rfcSecret).send("Download")
	export.Has("data.#.service", `["Zoo","bank"]`)
	if saved := export.Header.Get("Content-Disposition"); !strings.HasPrefix(saved, "attachment") || len(twofoldtest.EventsOf[events.SecretExported](server)) != 1 {
		t.Errorf("the export is %q, and must be a recorded attachment", saved)
	}
	postForm(ada.Client, "/accounts/export", url.Values{"ids": {"1"}, "format": {"links"}}).Says("otpauth://totp/Zoo")
	postForm(ada.Client, "/accounts/export", url.Values{"ids": {"4"}, "format": {"links"}}).shows("Only its owner").hides(rfcSecret)
	postForm(ada.Client, "/accounts/delete", some).shows("Delete 2 accounts?", "Zoo (ops)").send("Delete for good").lists("Élan", "Mail")
}

// The page must stay small, since it is opened on phones many times a day.
func TestTheFirstLoadOfAThousandAccountsIsSmall(t *testing.T) {
	t.Parallel()
	load := withAThousandAccounts(t).FirstLoad("/accounts")
	if t.Logf("the page and %d assets are %d bytes", len(load.Assets), load.Size); load.Size > 100_000 || len(load.Assets) < 8 {
		t.Error("the first load must be under 100 KB, with its styles and scripts")
	}
}

func withAThousandAccounts(t *testing.T) *apiclient.Person {
	ada := twofoldtest.Start(t).Register("Ada")
	var links strings.Builder
	for i := range 1000 {
		name := sha256.Sum256([]byte(strconv.Itoa(i)))
		fmt.Fprintf(&links, "otpauth://totp/%x:%x@example.org?secret=%s\n", name[:5], name[5:9], rfcSecret)
	}
	ada.Post("/api/v1/twofaccounts/import", apiclient.Fields{"payload": links.String()}).Has("imported", "1000")
	return ada
}
