// Package mail sends one message at a time, by SMTP, through sendmail or to a
// log. It neither queues nor retries; its errors say whether trying again can
// help.
package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
)

// The values of [Options.Mailer].
const (
	MailerSMTP     = "smtp"
	MailerLog      = "log"
	MailerSendmail = "sendmail"
)

// Defaults for the zero values of [Options].
const (
	defaultPort         = 587
	defaultTimeout      = 20 * time.Second
	DefaultSendmailPath = "/usr/sbin/sendmail"
)

// ErrNotConfigured is what a mailer made from empty options answers.
var ErrNotConfigured = errors.New("mail is not configured")

// Options configure a [Mailer]. With neither Mailer nor Host, mail is not configured.
type Options struct {
	// Mailer is smtp (the default), log or sendmail.
	Mailer string
	From   Address
	// Timeout limits the sending of one message.
	Timeout time.Duration

	Host string
	// Port defaults to 587, or to 465 with ssl.
	Port int
	// Encryption is tls (the default: STARTTLS is required), ssl (TLS from the
	// first byte) or none (also spelled null). Port 465 always means ssl.
	Encryption string
	Username   string
	Password   string
	// SkipVerify accepts any certificate.
	SkipVerify bool

	// SendmailPath is the program that the sendmail mailer runs.
	SendmailPath string
	// Log receives the log mailer's messages whole, links and addresses included.
	Log io.Writer
	// Now dates messages; the default is the system's clock.
	Now func() time.Time
}

// Mailer sends messages. It is safe for concurrent use.
type Mailer struct {
	options   Options
	transport transport
}

type transport interface {
	deliver(ctx context.Context, message *gomail.Msg) error
}

// New checks the options, without touching the network, and returns a mailer.
func New(options Options) (*Mailer, error) {
	if options.Mailer == "" && options.Host == "" {
		return &Mailer{}, nil
	}
	options.Mailer = strings.ToLower(cmp.Or(options.Mailer, MailerSMTP))
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	if options.Now == nil {
		options.Now = time.Now
	}
	if _, err := options.From.parse(); err != nil {
		return nil, fmt.Errorf("the sender of mail: %w", err)
	}
	chosen, err := newTransport(options)
	if err != nil {
		return nil, err
	}
	return &Mailer{options: options, transport: chosen}, nil
}

func newTransport(options Options) (transport, error) {
	switch options.Mailer {
	case MailerSMTP:
		return newSMTP(options)
	case MailerSendmail:
		return sendmail{path: cmp.Or(options.SendmailPath, DefaultSendmailPath)}, nil
	case MailerLog:
		if options.Log == nil {
			return nil, errors.New("the log mailer has nowhere to write")
		}
		return &logWriter{out: options.Log}, nil
	}
	return nil, fmt.Errorf("the mailer must be smtp, log or sendmail, not %q", options.Mailer)
}

// Configured reports whether Send can do more than answer [ErrNotConfigured].
func (m *Mailer) Configured() bool { return m.transport != nil }

// Kind is smtp, log or sendmail, or "" when mail is not configured.
func (m *Mailer) Kind() string { return m.options.Mailer }

// From is the sender of every message.
func (m *Mailer) From() Address { return m.options.From }

// Send returns nil once the message has been accepted for delivery. Its errors
// may hold addresses: show them to an administrator, and log [Safe] of them.
func (m *Mailer) Send(ctx context.Context, message Message) error {
	if !m.Configured() {
		return ErrNotConfigured
	}
	composed, err := m.compose(message)
	if err != nil {
		return &Error{Permanent: true, summary: err.Error()}
	}
	ctx, cancel := context.WithTimeout(ctx, m.options.Timeout)
	defer cancel()
	return m.transport.deliver(ctx, composed)
}
