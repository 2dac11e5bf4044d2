package config

import (
	"math"
	netmail "net/mail"
	"net/netip"
	"strings"

	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/release"
)

// Mail says how Twofold tells people things: how mail is sent, and where news
// of a release comes from.
type Mail struct {
	// Options has neither Mailer nor Host if mail is not configured.
	mail.Options
	ReleaseURL string
}

func readMail(r *reader) Mail {
	options := mail.Options{
		Mailer:       r.choice("MAIL_MAILER", mail.MailerSMTP, mail.MailerLog, mail.MailerSendmail),
		From:         readSender(r),
		Host:         r.text("MAIL_HOST", ""),
		Port:         r.number("MAIL_PORT", 0, 0, math.MaxUint16),
		Encryption:   readMailEncryption(r),
		Username:     r.secret("MAIL_USERNAME"),
		Password:     r.secret("MAIL_PASSWORD"),
		SkipVerify:   !r.flag("MAIL_VERIFY_SSL_PEER", true),
		SendmailPath: r.text("MAIL_SENDMAIL_PATH", mail.DefaultSendmailPath),
	}
	// Other programs' samples add sendmail's flags, which the mailer chooses itself.
	options.SendmailPath, _, _ = strings.Cut(options.SendmailPath, " -")
	if options.Mailer == mail.MailerSMTP {
		if checkMailHost(r, options); options.Host == "" {
			options.Mailer = ""
		}
	}
	return Mail{Options: options, ReleaseURL: r.webURL("RELEASE_URL", release.DefaultURL)}
}

func readSender(r *reader) mail.Address {
	from := mail.Address{Name: r.text("MAIL_FROM_NAME", r.text("APP_NAME", "Twofold")), Email: r.text("MAIL_FROM_ADDRESS", "hello@example.com")}
	if parsed, err := netmail.ParseAddress(from.Email); err != nil || parsed.Address != from.Email {
		r.refuse("MAIL_FROM_ADDRESS", "%q is not one plain address, such as twofold@example.org", from.Email)
	}
	return from
}

// readMailEncryption is the one place where "null" is a value rather than unset.
func readMailEncryption(r *reader) string {
	if strings.EqualFold(r.literal("MAIL_ENCRYPTION"), "null") {
		return mail.EncryptionNone
	}
	return r.choice("MAIL_ENCRYPTION", mail.EncryptionSTARTTLS, mail.EncryptionImplicit, mail.EncryptionNone, "starttls", "smtps")
}

func checkMailHost(r *reader, options mail.Options) {
	_, notIP := netip.ParseAddr(options.Host)
	switch {
	case options.Host == "" && (options.Username != "" || r.text("MAIL_MAILER", "") != ""):
		r.refuse("MAIL_HOST", "sending by SMTP needs the mail server's name")
	case notIP != nil && strings.ContainsAny(options.Host, ":/@ "):
		r.refuse("MAIL_HOST", "it must be a name alone, such as smtp.example.org; the port goes in MAIL_PORT")
	}
}
