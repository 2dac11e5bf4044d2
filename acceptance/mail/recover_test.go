package mail_test

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/twofoldtest"
)

// holdToPasskey gives Bo a passkey, and rules out his password.
func (o *office) holdToPasskey() {
	o.T.Helper()
	details := events.PasskeyDetails{CredentialID: []byte("credential"), UserHandle: []byte("handle"), PublicKey: []byte("key")}
	o.record(events.PasskeyRegistered{User: events.UserID(o.bo.ID), Passkey: "lost", Sealed: events.Seal(details)})
	o.bo.Prefer("useWebauthnOnly", true)
	o.bo.Login().Want(http.StatusUnauthorized)
}

func TestRecoveryFromALostPasskey(t *testing.T) {
	for name, c := range map[string]struct {
		revokeAll any
		left      string
	}{"revokes by default": {nil, "0"}, "may keep the passkeys": {false, "1"}} {
		t.Run(name, func(t *testing.T) {
			o := openOffice(t)
			o.holdToPasskey()
			o.ask(lostPasskey, o.bo)
			link := o.link(o.bo)
			if link.Path != "/webauthn/recover" {
				t.Errorf("the link is %s", link)
			}
			failures := len(twofoldtest.EventsOf[events.SignInFailed](o.Server))
			o.bo.Post(link.Path, linkForm(link, "a wrong password")).Want(http.StatusUnauthorized)
			if len(twofoldtest.EventsOf[events.SignInFailed](o.Server)) != failures+1 {
				t.Error("the wrong password was not recorded")
			}

			form := linkForm(link, o.bo.Password)
			form["revokeAll"] = c.revokeAll
			o.bo.Post(link.Path, form).Want(http.StatusOK)
			o.bo.Get("/api/v1/user").Want(http.StatusOK).Has("preferences.useWebauthnOnly", "false")
			o.ada.Get(o.bo.Path("")).Has("webauthn_credentials", c.left)
			o.bo.Elsewhere().Login().Want(http.StatusOK)
			o.Post(link.Path, form).Refuses("token")
		})
	}
}

func TestOneKindOfLinkIsNotTheOther(t *testing.T) {
	o := openOffice(t)
	o.ask(lostPasskey, o.bo)
	recoveryLink := o.link(o.bo)
	o.ada.Get(o.bo.Path("")).Has("password_reset", "null")
	o.ask(lostPassword, o.bo)
	resetLink := o.link(o.bo)

	reset(o.bo, recoveryLink).Refuses("email")
	o.Post("/webauthn/recover", linkForm(resetLink, o.bo.Password)).Refuses("token")
	o.later(time.Hour)
	o.Post("/webauthn/recover", linkForm(recoveryLink, o.bo.Password)).Refuses("token")
}

func TestAMailedResetDoesNotGetPastPasskeysOnly(t *testing.T) {
	o := openOffice(t)
	o.holdToPasskey()
	o.ask(lostPassword, o.bo)
	reset(o.bo, o.link(o.bo)).Want(http.StatusOK).Says("passkeys only")
	o.bo.Get("/api/v1/user").Want(http.StatusUnauthorized)
}

func TestTheOperatorsLinkIsRecordedNotMailedAndAlwaysLetsIn(t *testing.T) {
	o := openOffice(t)
	o.holdToPasskey()
	o.Operator().Post("/operator/users/recover?email=nobody@example.org", nil).Want(http.StatusBadRequest).Says("No user has this email")
	link, err := url.Parse(o.Operator().Post("/operator/users/recover?email=Bo@example.org", nil).Want(http.StatusOK).At("link").String())
	must(t, err)
	o.ada.Get("/api/v1/events?type=twofold.link.issued").Has("events.#.actor", `["operator"]`).Has("events.0.data.mailed", "false")
	o.sent()

	reset(o.bo, link).Want(http.StatusOK)
	o.bo.Get("/api/v1/user").Want(http.StatusOK).Has("preferences.useWebauthnOnly", "false")
}

func TestLinksShareTheLimitOnSignIns(t *testing.T) {
	o := openOffice(t, twofoldtest.Env("LOGIN_THROTTLE", "2"))
	o.ask(lostPasskey, o.bo)
	link := o.link(o.bo)
	for range 2 {
		o.Post(link.Path, linkForm(link, "a wrong password")).Want(http.StatusUnauthorized)
	}
	o.Post(link.Path, linkForm(link, o.bo.Password)).Want(http.StatusTooManyRequests)

	o.later(time.Minute)
	for range 10 {
		reset(o.bo, link).Refuses("email")
	}
	o.Post(lostPassword, fields{"email": o.bo.Email}).Want(http.StatusTooManyRequests)
	o.later(time.Minute)
	o.Post(link.Path, linkForm(link, o.bo.Password)).Want(http.StatusOK)
}
