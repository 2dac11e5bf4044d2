package browser_test

import (
	"net/http"
	"testing"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
)

func addPasskey(tab *browser.Tab, name string) {
	tab.T.Helper()
	tab.Go("/settings/passkeys")
	tab.Fill("Name of a new passkey", name)
	tab.Follow("Add a passkey")
	tab.Sees(name, "Added just now")
}

func TestAPasskeyIsRegisteredAndUsed(t *testing.T) {
	browser.Journey(t, func(t *testing.T, server *harness.Instance) {
		inbox := surround(t, server)
		server.Serve()
		ada := server.Register("Ada")
		tab := browser.OpenAs(t, server, ada)
		tab.AddAuthenticator()
		addPasskey(tab, "Laptop")
		tab.Fill("Name of a new passkey", "The same device")
		tab.Click("Add a passkey")
		tab.Sees("already has a passkey")
		tab.Click("Use passkeys only")
		tab.Follow("Save")
		tab.Inspect("passkeys")
		tab.Follow("Rename Laptop")
		tab.Inspect("rename-passkey")

		tab.Follow("Sign out")
		tab.Go("/settings/sign-ins")
		tab.Inspect("sign-in")
		tab.Fill("Email", ada.Email)
		tab.Fill("Password", ada.Password)
		tab.FollowExpecting(http.StatusUnauthorized, "Sign in")
		for _, email := range []string{ada.Email, ""} {
			tab.Fill("Email", email)
			tab.Follow("Use a passkey")
			tab.At("/settings/sign-ins")
			tab.Sees("· Passkey")
			tab.Follow("Sign out")
			tab.Go("/settings/sign-ins")
		}

		tab.Follow("Lost a passkey?")
		tab.Inspect("lost")
		tab.Fill("Email", ada.Email)
		tab.Follow("Email me a link")
		tab.Go(inbox.NextTo(t, ada.Email).Links()[0])
		tab.Inspect("recover")
		tab.Fill("Password", ada.Password)
		tab.Follow("Sign in")
		tab.Sees("No passkeys yet")
		tab.Follow("Sign-ins")
		tab.Inspect("sign-ins")

		tab.Follow("Sign out")
		tab.Allow("/webauthn/login")
		tab.Click("Use a passkey")
		tab.Sees("does not belong to an account")
	})
}
