package mail_test

import (
	"bytes"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/decidetest"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestAnAdminResetEndsThePasswordAndMailsALink(t *testing.T) {
	o := openOffice(t)
	detail := o.ada.Patch(o.bo.Path("/password/reset"), nil).Want(http.StatusOK).Has("info.name", `"Bo"`)
	detail.Has("password_reset", strconv.Quote(o.Clock.Now().Format(time.DateTime)))
	o.bo.Get("/api/v1/user").Want(http.StatusUnauthorized)
	o.bo.Login().Want(http.StatusUnauthorized)

	link := o.link(o.bo)
	says(t, o.smtp.Messages()[0], "An administrator, Ada, asks")
	reset(o.bo, link).Want(http.StatusOK)
	o.bo.Get("/api/v1/user").Want(http.StatusOK).Has("name", `"Bo"`)
	o.bo.Password = newPassword
	o.bo.Elsewhere().Login().Want(http.StatusOK)
	o.ada.Get(o.bo.Path("")).Has("password_reset", "null")

	token := link.Query().Get("token")
	o.NeverStoredPlain(token, o.bo.Email)
	omits(t, string(detail.Body)+string(o.ada.Get("/api/v1/events").Want(http.StatusOK).Body), token, twofoldtest.EventsOf[events.LinkIssued](o.Server)[0].Private.Nonce)
}

func TestAnAdminMayResetTheirOwnPassword(t *testing.T) {
	o := openOffice(t)
	o.ada.Patch(o.ada.Path("/password/reset"), nil).Want(http.StatusOK).Has("info.name", `"Ada"`)
	reset(o.ada, o.link(o.ada)).Want(http.StatusOK)
}

func TestOnlyAdminsResetOthers(t *testing.T) {
	o := openOffice(t)
	o.ada.Patch(o.bo.Path("/auditor"), fields{"is_auditor": true}).Want(http.StatusOK)
	o.bo.Patch(o.ada.Path("/password/reset"), nil).Want(http.StatusForbidden)
	o.bo.Post(o.bo.Path("/password/resend"), nil).Want(http.StatusForbidden)
	o.ada.Patch("/api/v1/users/99/password/reset", nil).Want(http.StatusNotFound)
	o.ada.Post("/operator/users/recover?email=bo@example.org", nil).Want(http.StatusNotFound)
	o.sent()
}

func TestWithoutMailNothingIsReset(t *testing.T) {
	o := openOffice(t, withoutMail)
	o.ada.Patch(o.bo.Path("/password/reset"), nil).Want(http.StatusBadRequest).Has("message", `"bad request"`).Says("Mail is not configured")
	o.ada.Post(o.bo.Path("/password/resend"), nil).Want(http.StatusBadRequest).Says("Mail is not configured")
	o.Post(lostPassword, fields{"email": o.bo.Email}).Want(http.StatusOK).Says("Mail is not configured")
	o.bo.Get("/api/v1/user").Want(http.StatusOK)
	o.bo.Login().Want(http.StatusOK)
	if issued := twofoldtest.EventsOf[events.LinkIssued](o.Server); len(issued) > 0 {
		t.Errorf("links were issued: %v", issued)
	}
}

func TestOnlyTheNewestLinkWorksAndOnlyOnce(t *testing.T) {
	o := openOffice(t)
	o.ask(lostPassword, o.bo)
	first := o.link(o.bo)
	o.resend(o.bo)
	second := o.link(o.bo)
	o.bo.Login().Want(http.StatusOK) // a resend leaves the password alone
	o.Restart()

	reset(o.bo.Elsewhere(), first).Refuses("email")
	var wins atomic.Int32
	var racing sync.WaitGroup
	for range 8 {
		browser := o.bo.Elsewhere()
		racing.Go(func() {
			if reset(browser, second).Status == http.StatusOK {
				wins.Add(1)
			}
		})
	}
	if racing.Wait(); wins.Load() != 1 {
		t.Errorf("the link worked %d times", wins.Load())
	}
	o.bo.Get("/api/v1/user").Want(http.StatusUnauthorized)
	o.Restart()
	reset(o.bo, second).Refuses("email")
}

func TestALinkLastsSixtyMinutes(t *testing.T) {
	o := openOffice(t)
	o.resend(o.bo)
	link := o.link(o.bo)
	o.later(time.Hour)
	reset(o.bo, link).Refuses("email").Says("expired")
	o.ada.Get(o.bo.Path("")).Has("password_reset", "0")

	o.resend(o.bo)
	link = o.link(o.bo)
	o.later(time.Hour - time.Second)
	reset(o.bo, link).Want(http.StatusOK)
}

func TestALinkEndsWithThePasswordEmailOrUser(t *testing.T) {
	for name, change := range map[string]func(*office) apiclient.Reply{
		"password": func(o *office) apiclient.Reply {
			return o.bo.Patch("/user/password", fields{"currentPassword": o.bo.Password, "password": "another one", "password_confirmation": "another one"})
		},
		"email, even if changed back": func(o *office) apiclient.Reply {
			o.bo.Put("/user", fields{"name": "Bo", "email": "other@example.org", "password": o.bo.Password}).Want(http.StatusOK)
			return o.bo.Put("/user", o.bo.Form())
		},
		"user, even if the email returns": func(o *office) apiclient.Reply {
			o.ada.Delete(o.bo.Path("")).Want(http.StatusNoContent)
			return o.bo.Post("/user", o.bo.Form())
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := openOffice(t)
			o.resend(o.bo)
			link := o.link(o.bo)
			if reply := change(o); reply.Status >= http.StatusBadRequest {
				t.Fatalf("the change failed: %s", reply.Body)
			}
			reset(o.bo, link).Refuses("email")
		})
	}
}

func TestABadFormLeavesTheLinkUnused(t *testing.T) {
	o := openOffice(t)
	o.resend(o.ada)
	o.resend(o.bo)
	link := o.link(o.bo)
	with := func(name string, value any) apiclient.Reply {
		form := linkForm(link, newPassword)
		form[name] = value
		return o.bo.Post("/user/password/reset", form)
	}
	o.bo.Post("/user/password/reset", nil).Refuses("email", "token", "password")
	with("password_confirmation", "something else").Refuses("password")
	with("token", strings.Repeat("0", 64)).Refuses("email")
	with("token", []int{1}).Refuses("token")
	with("email", o.ada.Email).Refuses("email")
	with("email", " BO@Example.org ").Want(http.StatusOK)
}

func TestLostPasswordShowsNothingOfWhoExists(t *testing.T) {
	o := openOffice(t)
	for _, status := range []int{http.StatusOK, http.StatusUnprocessableEntity} {
		known := o.Post(lostPassword, fields{"email": "BO@example.org"}).Want(status)
		unknown := o.Post(lostPassword, fields{"email": "nobody@example.org"}).Want(status)
		if !bytes.Equal(known.Body, unknown.Body) {
			t.Errorf("a known email gets %s, an unknown one %s", known.Body, unknown.Body)
		}
	}
	o.sent("bo: Reset your password")
	o.later(time.Minute)
	o.ask(lostPassword, o.bo)
	o.sent("bo: Reset your password", "bo: Reset your password")
	o.Post(lostPassword, fields{"email": "bo@example.org\r\nBcc: cy@example.org"}).Refuses("email")
	o.NeverStoredPlain("nobody@example.org")
}

func TestLinksComeFromAppURLAndNeverFromHost(t *testing.T) {
	o := openOffice(t)
	o.Env["APP_URL"], o.Env["APP_SUBDIRECTORY"] = "https://vault.example.org", "2fa"
	o.Restart()
	cy := o.Register("Cy+x")
	o.With("Host", "other.example").With("X-Forwarded-Host", "other.example").Post(lostPassword, fields{"email": cy.Email}).Want(http.StatusOK)
	link := o.link(cy)
	if !strings.HasPrefix(link.String(), "https://vault.example.org/2fa/user/password/reset?token=") {
		t.Errorf("the link is %s", link)
	}
	reset(cy, link).Want(http.StatusOK)
}

func TestAResetCannotLaunderWhatAnAdminMade(t *testing.T) {
	o := openOffice(t)
	cy := o.ada.Create("Cy", false)
	cy.Login().Want(http.StatusOK)
	o.resend(cy)
	cy.Elsewhere().Post("/user/password/reset", linkForm(o.link(cy), cy.Password)).Refuses("password").Says("knows it")
	planted := cy.Script()
	o.ada.Patch(cy.Path("/password/reset"), nil).Want(http.StatusOK)
	reset(cy, o.link(cy)).Want(http.StatusOK).Says("revoked")
	planted.Get("/api/v1/user").Want(http.StatusUnauthorized)

	own := cy.Script()
	o.ada.Patch(cy.Path("/password/reset"), nil).Want(http.StatusOK)
	reset(cy, o.link(cy)).Want(http.StatusOK)
	own.Get("/api/v1/user").Want(http.StatusOK)
}

func TestSSOOnlyLeavesLinksToAdmins(t *testing.T) {
	o := openOffice(t)
	o.resend(o.bo)
	link := o.link(o.bo)
	o.ada.Set("useSsoOnly", true)
	for _, route := range []string{lostPassword, lostPasskey, "/user/password/reset", "/webauthn/recover"} {
		o.Post(route, linkForm(link, newPassword)).Want(http.StatusMethodNotAllowed)
		o.Post(route, nil).Want(http.StatusMethodNotAllowed)
	}
	o.Operator().Post("/operator/users/recover?email=bo@example.org", nil).Want(http.StatusBadRequest).Says("single sign-on")
	o.ask(lostPassword, o.ada)
	reset(o.ada, o.link(o.ada)).Want(http.StatusOK)
}

func TestAStandInAddressGetsNoMail(t *testing.T) {
	o := openOffice(t)
	cy := decidetest.Registered(decidetest.Cy, "Cy")
	cy.Private.Email = "cy@remote"
	o.record(cy)
	o.ada.Patch("/api/v1/users/3/password/reset", nil).Want(http.StatusBadRequest).Says("without a verified email")
	o.Post(lostPassword, fields{"email": "cy@remote"}).Want(http.StatusOK)
	o.record(events.ProfileUpdated{User: decidetest.Ada, Sealed: events.Seal(events.Profile{Name: "Ada", Email: "ada@openid"})})
	o.ada.Post(testEmail, fields{"to": "me"}).Want(http.StatusBadRequest).Says("stand-in")
	o.ada.Post(o.sharing()+"/shares/all", nil).Want(http.StatusCreated)
	o.sent("bo: " + sharedWithAll)
}
