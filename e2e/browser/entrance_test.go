package browser_test

import (
	"net/http"
	"testing"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
)

func TestTheWayIn(t *testing.T) {
	browser.Journey(t, func(t *testing.T, server *harness.Instance) {
		server.Serve()
		tab := browser.Open(t, server)
		tab.Go("/")
		tab.Sees("It becomes the administrator")
		tab.Fill("Name", "Ada")
		tab.Fill("Email", "ada@example")
		tab.Fill("Password", "short")
		tab.Fill("Password again", "short")
		tab.FollowExpecting(http.StatusUnprocessableEntity, "Create account")
		tab.Sees("must have at least 8")
		tab.Inspect("first-run")

		server.Register("Ada")
		tab.Go("/login")
		tab.Inspect("sign-in")
	})
}
