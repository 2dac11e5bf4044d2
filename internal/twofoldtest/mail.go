package twofoldtest

import (
	"strconv"

	"github.com/twofold/twofold/platform/mail/mailtest"
)

// Mail has the server send its mail to a test's SMTP server.
func Mail(smtp *mailtest.Server) Option {
	return func(s *Server) {
		options := smtp.MailOptions()
		s.Env["MAIL_HOST"], s.Env["MAIL_PORT"] = options.Host, strconv.Itoa(options.Port)
		s.Env["MAIL_ENCRYPTION"], s.Env["MAIL_VERIFY_SSL_PEER"] = options.Encryption, strconv.FormatBool(!options.SkipVerify)
		s.Env["MAIL_USERNAME"], s.Env["MAIL_PASSWORD"] = options.Username, options.Password
		s.Env["MAIL_FROM_ADDRESS"] = options.From.Email
	}
}
