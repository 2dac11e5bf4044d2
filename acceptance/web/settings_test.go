package web_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestProfileAndLeaving(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada, bo := server.Register("Ada"), server.Register("Bo")
	openPage(ada.Client, "/settings/account/delete").is(http.StatusOK, "/settings/account").shows("You are the only administrator")

	openPage(bo.Client, "/settings/account").
		send("Save profile", "Name", "Bodil", "Your password", "not the one").blames("Your password", "not your current").holds("Name", "Bodil").hides("not the one").
		send("Save profile", "Your password", bo.Password).is(http.StatusOK, "/settings/account").shows("Your profile is saved").holds("Name", "Bodil").
		follow("Delete my account").shows("Delete your account, Bodil?").
		send("Delete my account", "Your password", "not the one").blames("Your password", "not your current").
		send("Delete my account", "Your password", bo.Password).is(http.StatusOK, "/login").shows("Your account is deleted")
	ada.Get(bo.Path("")).Want(http.StatusNotFound)
}

func TestAnAdministratorsPasswordIsUrgedAway(t *testing.T) {
	t.Parallel()
	const urging = "An administrator chose your password"
	bo := twofoldtest.Start(t).Register("Ada").Create("Bo", false)
	tokens := signInAt(openPage(bo.Client, "/settings/tokens"), bo).shows(urging).send("Create token", "Name of a new token", "early")
	script := bo.Bearer(wordsIn(tokens.byID("token")))
	script.Get("/api/v1/user").Want(http.StatusOK)

	change := []string{"New password", "all my own", "New password again", "all my own", "Current password"}
	tokens.follow("Choose your own").
		send("Change password", append(change, "not the one")...).blames("Current password", "not your current").holds("Name", "Bo").hides("all my own").
		send("Change password", append(change, bo.Password)...).is(http.StatusOK, "/settings/account").shows("is revoked").hides(urging)
	script.Get("/api/v1/user").Want(http.StatusUnauthorized)
}

func TestATokenIsShownOnce(t *testing.T) {
	t.Parallel()
	ada := twofoldtest.Start(t).Register("Ada")
	made := openPage(ada.Client, "/settings/tokens").send("Create token").blames("Name of a new token", "needs a name").
		send("Create token", "Name of a new token", "Laptop")
	secret := wordsIn(made.byID("token"))
	question := openPage(ada.Client, "/settings/tokens").hides(secret).follow("Revoke Laptop").shows("Revoke “Laptop”?")
	ada.Bearer(secret).Get("/api/v1/user").Want(http.StatusOK)
	question.send("Revoke token").shows("The token is revoked", "No tokens yet")
	ada.Bearer(secret).Get("/api/v1/user").Want(http.StatusUnauthorized)

	postForm(ada.Client, "/settings/passkeys", url.Values{"only": {switchedOn}}).shows("Add a passkey first")
	ada.Get("/api/v1/user").Has("preferences.useWebauthnOnly", "false")
}

func TestPreferences(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t, twofoldtest.Env("USERPREF_LOCKED__SHOW_NEXT_OTP", "true"))
	ada := server.Register("Ada")
	ada.Prefer("kickUserAfter", 7)
	page := openPage(ada.Client, "/settings/preferences").holds("Auto-lock", "7").locks("Show the next code").shows("Locked by the server")
	page.send("Save changes").shows("Nothing was changed")

	refused := page.send("Save changes", "Theme", "dark", "Time zone", "Mars", "Show my email in the footer", switchedOff).
		blames("Time zone", "must be a time zone").holds("Theme", "dark").holds("Show my email in the footer", switchedOff)
	ada.Get("/api/v1/user").Has("preferences.theme", `"system"`)

	saved := refused.send("Save changes", "Time zone", "Asia/Tokyo").shows("Your changes are saved").hides(ada.Email)
	saved.Says(`data-theme="dark"`).Says(`data-lock-after="7"`)
	saved.follow("Sign-ins").shows("JST")
	if stored := twofoldtest.EventsOf[events.PreferenceSet](server); len(stored) != 4 {
		t.Errorf("%d preferences were stored, want only the 4 that changed", len(stored))
	}

	postForm(ada.Client, page.path, url.Values{"was.showNextOtp": {switchedOn}}).is(http.StatusUnprocessableEntity, page.path)
	ada.Get("/api/v1/user").Has("preferences.showNextOtp", "true")
}
