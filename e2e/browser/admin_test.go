package browser_test

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twofold/twofold/e2e/browser"
	"github.com/twofold/twofold/e2e/harness"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

// surround gives a server a mail server and a release server, both on loopback.
func surround(t *testing.T, server *harness.Instance) *mailtest.Server {
	releases := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `{"tag_name":"v99.0.0","html_url":"https://example.org/releases/v99.0.0"}`)
	}))
	t.Cleanup(releases.Close)
	inbox := mailtest.Start(t, mailtest.Options{})
	maps.Copy(server.Env, map[string]string{
		"RELEASE_URL": releases.URL, "NATS_LISTEN": "127.0.0.1:0", "WEBHOOK_ALLOW_PRIVATE": "true",
		"MAIL_HOST": inbox.Host(), "MAIL_PORT": strconv.Itoa(inbox.Port()), "MAIL_ENCRYPTION": "none", "MAIL_FROM_ADDRESS": "vault@example.org",
	})
	return inbox
}

func fillApplication(tab *browser.Tab, person *apiclient.Person) {
	tab.T.Helper()
	tab.Fill("Name", person.Name)
	tab.Fill("Email", person.Email)
	tab.Fill("Password", person.Password)
	tab.Fill("Password again", person.Password)
}

// passTheCodes presses a button that leads to the codes, which have journeys of
// their own, and goes on to the settings.
func passTheCodes(tab *browser.Tab, button string) {
	tab.T.Helper()
	tab.Allow(" at " + tab.Base + "/accounts")
	tab.Allow("/favicon.ico")
	tab.Click(button)
	tab.At("/accounts")
	tab.Go("/settings/account")
}

// administration is an administrator at work, and the member whom they look after.
type administration struct {
	*browser.Tab
	server  *harness.Instance
	inbox   *mailtest.Server
	ada, bo *apiclient.Person
}

func TestAnAdministratorsWholeWay(t *testing.T) {
	browser.Journey(t, func(t *testing.T, server *harness.Instance) {
		inbox := surround(t, server)
		server.Serve()
		a := administration{browser.Open(t, server), server, inbox, server.NewPerson("Ada"), server.NewPerson("Bo")}
		a.createTheFirstAccount()
		a.setUpTheApp()
		a.controlRegistration()
		a.createAUser()
		a.resetAccess()
		a.changeRolesAndDelete()
		a.addIntegrations()
		server.Get("/up").Want(http.StatusOK)
	})
}

func (a administration) createTheFirstAccount() {
	a.Go("/")
	a.Sees("It becomes the administrator")
	a.Inspect("first-run")
	fillApplication(a.Tab, a.ada)
	passTheCodes(a.Tab, "Create account")
	a.Sees("You are an administrator")
	a.Inspect("account")
	a.ada.Login().Want(http.StatusOK)
}

func (a administration) setUpTheApp() {
	a.Follow("Admin")
	a.Sees("Not checked yet", "Always on", "Go version")
	a.Follow("Check now")
	a.Sees("Checked just now", "v99.0.0 is available.")
	if footer := a.Text("footer"); !strings.Contains(footer, "v99.0.0 is available") {
		a.T.Errorf("the footer reads %q", footer)
	}
	a.Follow("Send")
	a.inbox.NextTo(a.T, "vault@example.org")

	for _, label := range []string{"Check every week", "Allow sharing", "Allow sharing with all users", "Store icons in the database"} {
		a.Click(label)
	}
	a.Sees("Not saved yet")
	a.Follow("Save changes")
	a.Inspect("app-setup")
	for _, setting := range []string{"checkForUpdate", "enableSharing", "enableAllUsersSharingScope", "storeIconsInDatabase"} {
		a.ada.Get("/api/v1/settings/"+setting).Has("value", "true")
	}
}

func (a administration) controlRegistration() {
	a.Follow("Authentication")
	a.Click("Restrict registration")
	a.Fill("Filtering list", "cy@example.net\ndi@example.net")
	a.Fill("Filtering rule", `^[A-Za-z0-9._%+-]+@example\.org`)
	a.Fill("Try an address", "ed@example.net")
	a.Follow("Try")
	a.Sees("ed@example.net is refused", "does not end with $")
	a.Inspect("authentication")

	a.Click("Disable registration")
	a.Click("Keep SSO registration enabled")
	a.Follow("Save changes")
	a.Sees("Your changes are saved")
	a.bo.Post("/user", a.bo.Form()).Want(http.StatusForbidden)
	a.ada.Get("/api/v1/settings/keepSsoRegistrationEnabled").Has("value", "true")
}

func (a administration) createAUser() {
	a.Follow("Users")
	a.Follow("Create a user")
	fillApplication(a.Tab, a.bo)
	a.Fill("Email", "bo@example.net")
	a.FollowExpecting(http.StatusUnprocessableEntity, "Create user")
	a.Sees("not allowed here", "set under Authentication")
	a.Inspect("create-user")
	fillApplication(a.Tab, a.bo)
	a.Follow("Create user")
	a.Sees("Bo has an account", "User ID", "Registered", "Last seen")
}

func (a administration) resetAccess() {
	bo := browser.OpenAs(a.T, a.server, a.bo)
	bo.Sees("An administrator chose your password")
	bo.Lacks("Admin")
	bo.AddAuthenticator()
	addPasskey(bo, "Phone")
	a.bo.Login().Want(http.StatusOK)
	script := a.bo.Script()

	a.Follow("Users")
	a.Inspect("users")
	a.Fill("Search users", "bo@")
	a.Load(http.StatusOK, chromedp.KeyEvent("\r"))
	a.Follow("Manage Bo")
	a.Click("Preferences")
	a.Sees("kickUserAfter", "1 token in use", "1 passkey registered")
	a.Click("Preferences")
	a.Inspect("manage")
	a.Follow("Revoke tokens")
	a.Follow("Revoke 1 token")
	script.Get("/api/v1/user").Want(http.StatusUnauthorized)
	a.Follow("Revoke passkeys")
	a.Follow("Revoke 1 passkey")
	a.bo.Get("/webauthn/credentials").Has("#", "0")

	a.Follow("Reset password")
	a.Follow("Reset password")
	a.bo.Login().Want(http.StatusUnauthorized)
	first := a.inbox.NextTo(a.T, a.bo.Email).Links()[0]
	a.Follow("Resend email")
	second := a.inbox.NextTo(a.T, a.bo.Email).Links()[0]
	bo.GoExpecting(http.StatusUnprocessableEntity, first)
	bo.Inspect("error")
	bo.Go(second)
	bo.Inspect("reset")
	bo.Fill("New password", "all my own")
	bo.Fill("New password again", "all my own")
	passTheCodes(bo, "Set password")
	bo.At("/settings/account")
	bo.Lacks("An administrator chose your password")
}

func (a administration) changeRolesAndDelete() {
	for _, role := range []string{"an administrator", "a member"} {
		a.Click("Is administrator")
		a.Follow("Save role")
		a.Sees("Bo is " + role)
	}
	a.Follow("Delete this user")
	a.Sees("Delete Bo?")
	a.Inspect("confirm")
	a.Follow("Delete this user")
	a.Sees("Bo is deleted", "1 user")
	a.Follow("Manage Ada")
	a.Sees("Ada is the only administrator, and cannot be deleted")
}

func (a administration) addIntegrations() {
	endpoint := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	a.T.Cleanup(endpoint.Close)
	a.Go("/admin/integrations")
	a.Fill("Name of a new consumer", "Security alerts")
	a.Follow("Create credentials")
	a.Fill("Address of a new webhook", endpoint.URL)
	a.Follow("Add webhook")
	a.Inspect("integrations")
	a.Click("Copy: Signing secret")
	a.Sees("Copied")
	a.Load(http.StatusOK, chromedp.Reload())
	a.Lacks("Signing secret")
	a.ada.Get("/api/v1/webhooks").Has("#", "1")
}
