package browser_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
)

// demoPerson is one of the team of a running demo, not yet signed in.
func demoPerson(demo *harness.Instance, name string) *apiclient.Person {
	person := demo.NewPerson(name)
	person.Email, person.Password = strings.ToLower(name)+"@example.org", demo.AwaitOutput(`with the password (\S+)`)[1]
	return person
}

func TestAnAuditorsWayThroughTheDemo(t *testing.T) {
	browser.Journey(t, func(t *testing.T, demo *harness.Instance) {
		demo.Launch("demo")
		tab := browser.Open(t, demo)
		tab.Go("/audit")
		ada, bo := demoPerson(demo, "Ada"), demoPerson(demo, "Bo")
		tab.SignIn(ada.Email, ada.Password)
		tab.Sees("Fay was refused access to Nimbus Cloud", "Verified up to position", "Live")
		tab.Click("css:.event summary")
		tab.Sees("twofold.user.signed_in")
		tab.Inspect("audit-timeline")

		bo.Login().Want(http.StatusOK)
		tab.Await(`document.querySelector(".event p").innerText.startsWith("Bo signed in")`)
		tab.Follow("css:.event a.name")
		tab.Sees("History of Bo")
		tab.Fill("Person", "ada@example.org")
		tab.Choose("Action", "People and roles")
		tab.Follow("Filter")
		tab.Sees("Ada promoted Bo to administrator.", "Ada deleted user #4.")
		tab.Lacks("got a code")

		tab.Follow("Time travel")
		tab.Follow("A month ago")
		tab.Sees("Bo was a member, and is now an administrator.", "Deleted since, and erased")
		tab.Inspect("audit-time-travel")

		tab.Follow("Leavers")
		tab.Inspect("audit-leavers")
		tab.Follow(`css:a[href$="/leavers/4"]`)
		tab.Sees("Rotate the secret", "Rotated")
		tab.Inspect("audit-leaver")

		tab.Go("/audit/verification")
		tab.Follow("Check now")
		tab.Sees("The log is intact")
		tab.Inspect("audit-verification")

		tab.Go("/settings/activity?type=access.denied")
		tab.Sees("Fay was refused access to Nimbus Cloud")
		tab.Inspect("settings-activity")
	})
}

func TestTheTimelineSaysWhenItsConnectionIsLostAndThenCatchesUp(t *testing.T) {
	server := browser.Start(t)
	ada := server.Register("Ada")
	tab := browser.Open(t, server)
	tab.Allow("/audit/live")
	tab.Go("/audit?type=user.registered")
	tab.SignIn(ada.Email, ada.Password)
	tab.Sees("Live")
	server.Register("Bo")
	tab.Sees("Bo registered.")

	server.Env["LISTEN"] = strings.TrimPrefix(server.URL(), "http://")
	server.Stop()
	tab.Sees("Connection lost")
	server.Serve()
	server.Register("Cy")
	tab.Sees("Live", "Cy registered.")
	if rows := browser.Eval[int](tab, `document.querySelectorAll(".event").length`); rows != 3 {
		t.Errorf("the timeline has %d rows, want 3:\n%s", rows, tab.Text("#timeline"))
	}
}
