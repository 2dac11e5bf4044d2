package mailtest

import (
	"io"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/twofold/twofold/platform/mail"
)

// session is one client's connection.
type session struct {
	server    *Server
	conn      *smtp.Conn
	signedIn  bool
	recipient string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, username, password string) error {
		if s.signedIn = username == s.server.options.Username && password == s.server.options.Password; !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	if _, secure := s.conn.TLSConnectionState(); !secure && s.server.options.Encryption != mail.EncryptionNone {
		return &smtp.SMTPError{Code: 530, Message: "Must issue STARTTLS first"}
	}
	if !s.signedIn && s.server.options.Username != "" {
		return &smtp.SMTPError{Code: 530, Message: "Authentication required"}
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	switch {
	case s.server.rejection != nil:
		return s.server.rejection
	case s.recipient != "":
		return &smtp.SMTPError{Code: 452, Message: "One recipient a message"}
	}
	s.recipient = to
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	message, err := Parse(raw)
	if err != nil {
		return err
	}
	message.To = s.recipient
	s.server.inbox.add(message)
	return nil
}

func (s *session) Reset() { s.recipient = "" }

func (s *session) Logout() error { return nil }
