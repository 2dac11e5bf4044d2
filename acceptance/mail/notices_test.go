package mail_test

import (
	"html"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/decidetest"
)

const (
	sharedWithYou = "Ada shared a 2FA account with you"
	sharedWithAll = "Ada shared a 2FA account with all users"
	unshared      = "Ada stopped sharing a 2FA account with you"
)

// sharing switches sharing on, and returns the path of an account of Ada's.
func (o *office) sharing() string {
	o.T.Helper()
	o.ada.Set("enableSharing", true)
	o.ada.Set("enableAllUsersSharingScope", true)
	return addAccount(o.ada, "Forge", "ops")
}

func (o *office) share(account string, with ...*apiclient.Person) apiclient.Reply {
	o.T.Helper()
	var ids []int64
	for _, p := range with {
		ids = append(ids, p.ID)
	}
	return o.ada.Post(account+"/shares", fields{"user_ids": ids})
}

func TestNoticesOfSharesRevocationsAndTransfers(t *testing.T) {
	o := openOffice(t)
	account, cy := o.sharing(), o.Register("Cy")
	cy.Prefer("notifyOnShare", false)
	o.bo.Prefer("timezone", "Asia/Tokyo")

	o.share(account, o.bo, cy).Want(http.StatusCreated)
	o.share(account, o.bo).Want(http.StatusOK)
	says(t, o.smtp.NextTo(t, o.bo.Email), sharedWithYou, "Forge (ops)", "JST")
	o.ada.Delete(account + "/shares").Want(http.StatusNoContent)
	says(t, o.smtp.NextTo(t, o.bo.Email), unshared, "Forge (ops)")
	o.ada.Patch(account+"/owner", fields{"new_owner_id": cy.ID, "confirm_password": o.ada.Password}).Want(http.StatusOK)
	says(t, o.smtp.NextTo(t, cy.Email), "Ada made you the owner", "Forge (ops)")

	o.bo.Prefer("notifyOnOwnershipTransfer", false)
	cy.Patch(account+"/owner", fields{"new_owner_id": o.bo.ID, "confirm_password": cy.Password}).Want(http.StatusOK)
	o.sent("bo: "+sharedWithYou, "bo: "+unshared, "cy: Ada transferred a 2FA account to you")
	for _, message := range o.smtp.Messages() {
		omits(t, message.Text+message.HTML, secret)
	}
	o.NeverStoredPlain("Forge")
}

func TestAShareWithAllTellsEveryoneButTheOwner(t *testing.T) {
	o := openOffice(t)
	account := o.sharing()
	o.share(account, o.bo).Want(http.StatusCreated)
	o.ada.Post(account+"/shares/all", nil).Want(http.StatusCreated)
	o.Register("Cy")
	o.ada.Delete(account + "/shares").Want(http.StatusNoContent)
	o.sent("bo: "+sharedWithYou, "bo: "+sharedWithAll, "bo: "+unshared, "cy: "+unshared)
}

func TestALateNoticeNamesOnlyWhatItsReaderCouldSee(t *testing.T) {
	o := openOffice(t)
	kept, deleted := o.sharing(), addAccount(o.ada, "Bank", "payroll")
	o.ada.Post(kept+"/shares/all", nil).Want(http.StatusCreated)
	o.drain()
	o.smtp.Reject(421, "closed for now")

	o.share(deleted, o.bo).Want(http.StatusCreated)
	o.ada.Delete(deleted).Want(http.StatusNoContent)
	o.ada.Put(kept, accountForm("Forge", "deploy")).Want(http.StatusOK)
	// One commit, so that Cy is there by the time that the revocation is read.
	o.record(events.AllUsersShareRevoked{Account: 1, Owner: events.UserID(o.ada.ID)}, decidetest.Registered(decidetest.Cy, "Cy"))
	o.ada.Put(kept, accountForm("Takeover", "target")).Want(http.StatusOK)

	o.Stop()
	o.smtp.Accept()
	o.Restart()
	o.sent("bo: "+sharedWithAll, "bo: Someone stopped sharing a 2FA account with you")
	says(t, o.smtp.Messages()[1], "Forge (deploy)")
}

func TestNobodyHearsOfTheEndOfAShareThatGaveNoAccess(t *testing.T) {
	o := openOffice(t)
	account := o.sharing()
	o.ada.Post(account+"/shares/all", nil).Want(http.StatusCreated)
	o.ada.Set("enableAllUsersSharingScope", false)
	o.Register("Cy")
	o.ada.Post(account+"/shares", fields{"user_id": o.bo.ID, "expires_at": o.Clock.Now().Add(time.Minute)}).Want(http.StatusCreated)
	o.drain()
	o.later(time.Minute)
	o.ada.Delete(account + "/shares").Want(http.StatusNoContent)
	o.sent("bo: "+sharedWithAll, "bo: "+sharedWithYou)
	says(t, o.smtp.Messages()[1], "Shared until")
}

func TestNamesStayText(t *testing.T) {
	o := openOffice(t)
	o.sharing()
	const awkward = "<b>x</b> & \"y\"\r\nBcc: cy@example.org\r\n.\r\n{{.Site}}"
	o.ada.Put("/user", fields{"name": "Ada " + awkward, "email": o.ada.Email, "password": o.ada.Password}).Want(http.StatusOK)
	o.bo.Put("/user", fields{"name": "Bo " + awkward, "email": o.bo.Email, "password": o.bo.Password}).Want(http.StatusOK)
	o.share(addAccount(o.ada, "<img src=x>", "ünï <i>"), o.bo).Want(http.StatusCreated)

	message := o.smtp.NextTo(t, o.bo.Email)
	const flat = `<b>x</b> & "y" Bcc: cy@example.org . {{.Site}}`
	if message.Header.Get("Bcc") != "" || message.ToName != "Bo "+flat || !strings.Contains(message.Subject, "Ada "+flat) {
		t.Errorf("the headers are %v", message.Header)
	}
	for _, text := range []string{"Ada " + flat, "Bo " + flat, "<img src=x> (ünï <i>)"} {
		if !strings.Contains(message.Text, text) || !strings.Contains(message.HTML, html.EscapeString(text)) {
			t.Errorf("%q is not there as text:\n%s\n%s", text, message.Text, message.HTML)
		}
	}
	omits(t, message.HTML, "<b>", "<img", "<i>")
}

const firefox = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:128.0) Gecko/20100101 Firefox/128.0"

func browsing(p *apiclient.Person, userAgent string) *apiclient.Person {
	p = p.Elsewhere()
	p.Header.Set("User-Agent", userAgent)
	return p
}

func TestANewDeviceIsNoticedOnce(t *testing.T) {
	o := openOffice(t)
	o.bo.Prefer("notifyOnNewAuthDevice", true)
	browsing(o.bo, "in his first minute").Login().Want(http.StatusOK)
	o.later(time.Minute)
	o.bo.Elsewhere().Login().Want(http.StatusOK) // where he registered
	browsing(o.ada, firefox).Login().Want(http.StatusOK)
	o.sent()

	browsing(o.bo, firefox).Post("/user/login", fields{"email": o.bo.Email, "password": "a wrong password"}).Want(http.StatusUnauthorized)
	for range 2 {
		browsing(o.bo, firefox).Login().Want(http.StatusOK)
	}
	o.sent("bo: A sign-in from a new device")
	says(t, o.smtp.Next(t), "Firefox on Windows", "127.0.0.1")
}

func TestFailedSignInsCannotFloodAMailbox(t *testing.T) {
	o := openOffice(t)
	o.bo.Prefer("notifyOnFailedLogin", true)
	guess := func() {
		for _, p := range []*apiclient.Person{o.ada, o.bo, o.bo, o.bo} {
			browsing(p, "Visit https://lure.example now").Post("/user/login", fields{"email": p.Email, "password": "a guess"}).Want(http.StatusUnauthorized)
		}
	}
	guess()
	o.Restart()
	o.later(time.Hour - time.Second)
	guess()
	o.sent("bo: A failed sign-in")
	omits(t, o.smtp.Next(t).Text, "lure", "Visit")

	o.later(time.Second)
	guess()
	o.sent("bo: A failed sign-in", "bo: A failed sign-in")
}

func TestBeingCreatedPromotedOrDemotedSendsNoMail(t *testing.T) {
	o := openOffice(t)
	cy := o.ada.Create("Cy", false)
	for _, admin := range []bool{true, false} {
		o.ada.Patch(cy.Path("/promote"), fields{"is_admin": admin}).Want(http.StatusOK)
	}
	o.resend(o.bo)
	o.sent("bo: Reset your password")
}
