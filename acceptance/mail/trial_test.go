package mail_test

import (
	"bytes"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

const testEmail = "/system/test-email"

func TestTheTestEmailGoesByEveryKindOfSMTP(t *testing.T) {
	for _, encryption := range []string{mail.EncryptionSTARTTLS, mail.EncryptionImplicit, mail.EncryptionNone} {
		t.Run(encryption, func(t *testing.T) {
			server := mailtest.Start(t, mailtest.Options{Encryption: encryption, Username: "postman", Password: "the postman's password"})
			o := openOffice(t, twofoldtest.Mail(server))
			o.ada.Post(testEmail, nil).Want(http.StatusOK).Has("@this", `{"message":"Ok"}`)
			o.ada.Post(testEmail, fields{"to": "me"}).Want(http.StatusOK)
			// No waiting: the answer comes after the mail.
			got := server.Messages()
			if len(got) != 2 || got[0].To != "twofold@example.org" || got[1].To != o.ada.Email || got[0].FromName != "Twofold" {
				t.Fatalf("received %+v", got)
			}
			says(t, got[0], "mail works")
		})
	}
}

func TestTheTestEmailGoesNowhereElseAndOnlyForAdmins(t *testing.T) {
	o := openOffice(t)
	o.ada.Post(testEmail, fields{"to": "cy@example.org"}).Refuses("to")
	o.bo.Post(testEmail, nil).Want(http.StatusForbidden)
	o.Post(testEmail, nil).Want(http.StatusUnauthorized)
	o.sent()
}

func TestAFailedTestEmailNamesItsCauseAndRemedy(t *testing.T) {
	secure := mailtest.Options{Encryption: mail.EncryptionSTARTTLS, Username: "postman", Password: "the postman's password"}
	for name, c := range map[string]struct {
		server          mailtest.Options
		mistake         twofoldtest.Option
		details, remedy string
	}{
		"no mail":        {secure, withoutMail, "not configured", "Set MAIL_HOST"},
		"wrong password": {secure, twofoldtest.Env("MAIL_PASSWORD", "a wrong password"), "535", "Check MAIL_USERNAME and MAIL_PASSWORD"},
		"no sign-in":     {secure, twofoldtest.Env("MAIL_USERNAME", ""), "Authentication required", "a sign-in first"},
		"certificate":    {secure, twofoldtest.Env("MAIL_VERIFY_SSL_PEER", ""), "certificate", "MAIL_VERIFY_SSL_PEER"},
		"implicit TLS":   {secure, twofoldtest.Env("MAIL_ENCRYPTION", "ssl"), "TLS", "MAIL_ENCRYPTION=tls"},
		"no STARTTLS":    {mailtest.Options{}, twofoldtest.Env("MAIL_ENCRYPTION", ""), "STARTTLS", "MAIL_ENCRYPTION=none"},
	} {
		t.Run(name, func(t *testing.T) {
			o := openOffice(t, twofoldtest.Mail(mailtest.Start(t, c.server)), c.mistake)
			reply := o.ada.Post(testEmail, nil).Want(http.StatusFailedDependency).Says(c.remedy)
			if !strings.Contains(reply.At("details").String(), c.details) {
				t.Errorf("the details do not say %q: %s", c.details, reply.Body)
			}
			omits(t, string(reply.Body)+o.Logged(), "a wrong password", secure.Password)
		})
	}
}

func TestATestEmailQuotesTheServerAndReleasesWhatWaits(t *testing.T) {
	o := openOffice(t)
	o.smtp.Reject(451, "come back after lunch")
	o.resend(o.bo)
	o.awaitFailures(1)
	o.ada.Post(testEmail, nil).Want(http.StatusFailedDependency).Says("come back after lunch")
	o.smtp.Accept()
	o.ada.Post(testEmail, nil).Want(http.StatusOK)
	o.sent("twofold: Test email", "bo"+resetMail)
}

func TestTheLogMailerPrintsWorkingLinksAndSaysSo(t *testing.T) {
	var console bytes.Buffer
	o := openOffice(t, withoutMail, twofoldtest.Env("MAIL_MAILER", "log"), twofoldtest.Wiring(fx.Decorate(func(options mail.Options) mail.Options {
		options.Log = &console
		return options
	})))
	o.resend(o.bo)
	o.drain()
	o.Restart() // so that nothing is still writing
	message, err := mailtest.Parse(console.Bytes())
	must(t, err)
	link, err := url.Parse(message.Links()[0])
	must(t, err)
	reset(o.bo, link).Want(http.StatusOK)
	if !strings.Contains(o.Logged(), "reset links") {
		t.Error("the operator is not warned")
	}
}
