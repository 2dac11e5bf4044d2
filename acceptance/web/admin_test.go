package web_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAPageLeftOpenUndoesNothing(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	ada.Set("enableSharing", true)
	stale := openPage(ada.Client, "/admin/app").holds("Allow sharing", switchedOn)
	ada.Set("enableSharing", false)
	stale.send("Save changes", "Store icons in the database", switchedOn).shows("Your changes are saved").
		holds("Store icons in the database", switchedOn).holds("Allow sharing", switchedOff)
}

func TestFailuresOfMailAndTheVersionCheckComeWithARemedy(t *testing.T) {
	t.Parallel()
	releases := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }))
	defer releases.Close()
	server, inbox := startWithMail(t, twofoldtest.Env("RELEASE_URL", releases.URL))
	ada := server.Register("Ada")
	page := openPage(ada.Client, "/admin/app")
	page.send("Check now").shows("The latest check failed", "PROXY_FOR_OUTGOING_REQUESTS")
	page.send("Send to me").shows("on its way to " + ada.Email)
	inbox.NextTo(t, ada.Email)
	inbox.Reject(550, "no such mailbox")
	page.send("Send").is(http.StatusFailedDependency, "/admin/app/test-email").shows("could not be sent", "no such mailbox")
}

func TestTheRestrictionCanBeTriedBeforeItIsSaved(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	const loose, warning = `^[a-z]+@example\.org`, "does not end with $"
	page := openPage(ada.Client, "/admin/auth").hides(warning).
		send("Try", "Restrict registration", switchedOn, "Filtering rule", loose, "Try an address", "bo@example.org.elsewhere.test").
		shows("bo@example.org.elsewhere.test may register", warning).
		send("Try", "Filtering rule", loose+"$").shows("is refused").hides(warning)
	page.send("Try", "Try an address", "bo").blames("Try an address", "whole address")

	refused := page.send("Save changes", "Filtering list", "cy@example.net\r\nnobody", "Filtering rule", "(?=x)").
		blames("Filtering list", `"nobody" is not an email address`).blames("Filtering rule", "Lookaround").holds("Restrict registration", switchedOn)
	ada.Get("/api/v1/settings/restrictRegistration").Has("value", "false")

	saved := refused.send("Save changes", "Filtering list", " cy@example.net,\r\ndi@example.net | ed@example.net\r\n", "Filtering rule", loose).
		shows("Your changes are saved", warning).holds("Filtering list", "cy@example.net\ndi@example.net\ned@example.net")
	ada.Get("/api/v1/settings/restrictList").Has("value", `"cy@example.net|di@example.net|ed@example.net"`)
	saved.send("Save changes").shows("Nothing was changed")
	saved.send("Save changes", "Filtering list", "", "Use SSO only", switchedOn).holds("Filtering list", "").shows("no member can sign in")
}

func TestUsersAreSearchedAndPaged(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	for i := range 52 {
		ada.Create(fmt.Sprintf("Member%02d", i), false)
	}
	first := openPage(ada.Client, "/admin/users?q=MEMBER").shows("52 users", "1–50 of 52", "Member49", "Initial password").hides("Member50", "Manage Ada", "Previous")
	first.follow("Next").shows("51–52 of 52", "Member50", "Member51").hides("Member49", "Next").follow("Previous").shows("Member00")
	for _, past := range []string{"9", "9223372036854775807"} {
		openPage(ada.Client, "/admin/users?page="+past).shows("51–53 of 53", "Member49")
	}
	openPage(ada.Client, "/admin/users?page=-1").shows("1–50 of 53", "Manage Ada")
	openPage(ada.Client, "/admin/users?q=07@example").shows("1 user", "Member07")
	openPage(ada.Client, "/admin/users?q=%2353").shows("1 user", "Member51")
	openPage(ada.Client, "/admin/users?q=nobody").shows("Nobody matches")
}

func TestDeletingNamesWhatIsLost(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	ada.Set("enableSharing", true)
	account := apiclient.Fields{"uri": "otpauth://totp/Payroll:ops?secret=JBSWY3DPEHPK3PXP"}
	for _, owner := range []*apiclient.Person{ada, bo, bo} {
		owner.Post("/api/v1/twofaccounts", account).Want(http.StatusCreated)
	}
	ada.Post("/api/v1/twofaccounts/1/shares", apiclient.Fields{"user_ids": []int64{bo.ID}}).Want(http.StatusCreated)
	openPage(ada.Client, "/admin/users/2").hides("Payroll").follow("Delete this user").hides("Payroll").
		shows("Delete Bo?", "They own the codes of 2 accounts", "They lose access to 1 shared account.")
}

func TestTheLastAdministratorStays(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	openPage(ada.Client, "/admin/users/1").locks("Is administrator").shows("Ada is the only administrator").hides("/delete").
		send("Save role", "Is auditor", switchedOn).shows("Ada is an administrator")
	postForm(ada.Client, "/admin/users/1/roles", url.Values{"was.is_admin": {switchedOn}}).shows("This is the only administrator")
	postForm(ada.Client, "/admin/users/1/delete", nil).is(http.StatusOK, "/admin/users/1").shows("This is the only administrator")

	openPage(ada.Client, "/admin/users/2").send("Save role", "Is administrator", switchedOn).shows("Bo is an administrator")
	openPage(ada.Client, "/admin/users/1").send("Save role", "Is administrator", switchedOff).is(http.StatusOK, "/settings/account").shows("no longer an administrator")
	openPage(bo.Client, "/admin/users/1").send("Save role", "Is administrator", switchedOn)
	openPage(bo.Client, "/admin/users/2").follow("Delete this user").shows("Delete your own account, Bo?").send("Delete this user").is(http.StatusOK, "/login")
}

func TestBringingSomeoneIn(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	create := openPage(ada.Client, "/admin/users/create").shows(server.App.Site.Link("/register"))
	manage := create.send("Create user", "Name", "Bo", "Email", "bo@example.org", "Password", "a first password", "Password again", "a first password").
		shows("pass the password on yourself.", "Last seennever")

	server.Clock.Advance(time.Minute)
	ada.Set("disableRegistration", true)
	server.Post("/user/login", apiclient.Fields{"email": "bo@example.org", "password": "a first password"}).Want(http.StatusOK)
	server.Settle()
	openPage(ada.Client, manage.path).hides("never</dd>")
	openPage(ada.Client, "/admin/users/create").hides("/register")
}
