package web_test

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

func startWithMail(t *testing.T, options ...twofoldtest.Option) (*twofoldtest.Server, *mailtest.Server) {
	inbox := mailtest.Start(t, mailtest.Options{})
	return twofoldtest.Start(t, append(options,
		twofoldtest.Env("MAIL_HOST", inbox.Host()), twofoldtest.Env("MAIL_PORT", strconv.Itoa(inbox.Port())),
		twofoldtest.Env("MAIL_ENCRYPTION", "none"), twofoldtest.Env("MAIL_FROM_ADDRESS", "vault@example.org"))...), inbox
}

func mailedPath(t *testing.T, inbox *mailtest.Server, to string) string {
	t.Helper()
	link, err := url.Parse(inbox.NextTo(t, to).Links()[0])
	if err != nil {
		t.Fatal(err)
	}
	return link.RequestURI()
}

func TestALostPassword(t *testing.T) {
	t.Parallel()
	server, inbox := startWithMail(t)
	ada := server.Register("Ada").Elsewhere()
	lost := openPage(ada.Client, "/login").follow("Forgot your password?")
	lost.send("Email me a link", "Email", "ada").blames("Email", "valid address")
	lost.send("Email me a link", "Email", "nobody@example.org").shows("If a user has this email")
	lost.send("Email me a link", "Email", ada.Email).shows("If a user has this email")

	link := mailedPath(t, inbox, ada.Email)
	openPage(ada.Client, strings.Replace(link, "token=", "token=0", 1)).shows("no longer works")
	openPage(ada.Client, link).send("Set password", "New password", "short", "New password again", "short").blames("New password", "at least 8").
		send("Set password", "New password", "a new secret", "New password again", "a new secret")
	ada.Get("/api/v1/user").Want(http.StatusOK)
	openPage(ada.Client, link).shows("no longer works").follow("Ask for a new link").is(http.StatusOK, lost.path)
	ada.Password = "a new secret"
	ada.Login().Want(http.StatusOK)
}

func TestALostPasskey(t *testing.T) {
	t.Parallel()
	server, inbox := startWithMail(t)
	ada := server.Register("Ada")
	ada.Prefer("useWebauthnOnly", true)
	away := ada.Elsewhere()
	openPage(away.Client, "/login").follow("Lost a passkey?").send("Email me a link", "Email", ada.Email)
	openPage(away.Client, mailedPath(t, inbox, ada.Email)).holds("Revoke all my passkeys", switchedOn).
		send("Sign in", "Password", "not the one").blames("Password", "not your current password").
		send("Sign in", "Password", ada.Password).is(http.StatusOK, "/settings/passkeys").shows("your password works again")
	ada.Elsewhere().Login().Want(http.StatusOK)
}

func TestWithoutMailThePagesSayWhatToDo(t *testing.T) {
	t.Parallel()
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	openPage(server.Client, "/login/lost-password").shows("twofold users recover").hides("Email me a link")
	openPage(ada.Client, "/admin/app").shows("Set MAIL_HOST")
	openPage(ada.Client, "/admin/users/1").shows("Mail is not configured").hides("reset-password")
	postForm(ada.Client, "/admin/users/1/reset-password", nil).is(http.StatusOK, "/admin/users/1").shows("nothing was changed")
}
