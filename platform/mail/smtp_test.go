package mail_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

var (
	resetLink = "https://example.org/reset?token=" + strings.Repeat("a", 90)
	hello     = mail.Message{
		To: mail.Address{Name: "Ada", Email: "ada@example.org"}, Subject: "Héllo",
		Text: "Open\n.\n" + resetLink + "\né", HTML: "<p>é</p>",
	}
)

func send(t *testing.T, options mail.Options, message mail.Message) error {
	t.Helper()
	mailer, err := mail.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return mailer.Send(t.Context(), message)
}

func deliver(t *testing.T, server *mailtest.Server, message mail.Message) mailtest.Message {
	t.Helper()
	if err := send(t, server.MailOptions(), message); err != nil {
		t.Fatal(err)
	}
	return server.Next(t)
}

func wantHello(t *testing.T, got mailtest.Message) {
	t.Helper()
	if got.To != hello.To.Email || got.From != "twofold@example.org" || got.Subject != hello.Subject || got.Text != hello.Text || got.HTML != hello.HTML {
		t.Errorf("got %s", got.Raw)
	}
}

func TestEveryEncryptionDelivers(t *testing.T) {
	for _, encryption := range []string{"none", "tls", "ssl"} {
		for _, username := range []string{"", "bo"} {
			t.Run(encryption+"/"+username, func(t *testing.T) {
				wantHello(t, deliver(t, mailtest.Start(t, mailtest.Options{Encryption: encryption, Username: username, Password: "hush"}), hello))
			})
		}
	}
}

func TestASetUpMistakeIsNamedAndTemporary(t *testing.T) {
	for _, c := range []struct {
		encryption, want string
		spoil            func(*mail.Options)
	}{
		{"none", "does not offer STARTTLS", func(o *mail.Options) { o.Encryption = "" }},
		{"none", "does not begin with TLS", func(o *mail.Options) { o.Encryption = "ssl" }},
		{"tls", "certificate is not trusted", func(o *mail.Options) { o.SkipVerify = false }},
		{"ssl", "certificate is not trusted", func(o *mail.Options) { o.SkipVerify = false }},
		{"tls", "signing in to the mail server failed (SMTP 535)", func(o *mail.Options) { o.Password = "wrong" }},
		{"tls", "refused the sender (SMTP 530)", func(o *mail.Options) { o.Username = "" }},
	} {
		server := mailtest.Start(t, mailtest.Options{Encryption: c.encryption, Username: "bo", Password: "hush"})
		options := server.MailOptions()
		c.spoil(&options)
		if err := send(t, options, hello); !strings.Contains(mail.Safe(err), c.want) || mail.IsPermanent(err) || len(server.Messages()) > 0 {
			t.Errorf("got %v; want %q", err, c.want)
		}
	}
}

func TestARefusalKeepsTheServersWordsOutOfLogs(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	for code, permanent := range map[int]bool{550: true, 553: true, 451: false, 530: false} {
		server.Reject(code, "no ada@example.org here")
		err := send(t, server.MailOptions(), hello)
		if err == nil || !strings.Contains(err.Error(), "no ada@example.org here") || mail.IsPermanent(err) != permanent {
			t.Errorf("%d: got %v, permanent %v", code, err, mail.IsPermanent(err))
		}
		var logged bytes.Buffer
		slog.New(slog.NewJSONHandler(&logged, nil)).Error(mail.Safe(err), "error", err)
		if strings.Contains(logged.String(), "ada") || !strings.Contains(logged.String(), "refused the recipient") {
			t.Errorf("%d: logged %s", code, &logged)
		}
	}
	server.Accept()
	wantHello(t, deliver(t, server, hello))
}

func TestARetryAfterAnOutageKeepsItsMessageID(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	stable := hello
	stable.ID = "any\r\ntext"
	first := deliver(t, server, stable)
	server.Stop()
	if err := send(t, server.MailOptions(), stable); !strings.Contains(mail.Safe(err), "connection refused") || mail.IsPermanent(err) {
		t.Errorf("while down: %v", err)
	}
	server.Restart(t)
	if again := deliver(t, server, stable); again.ID != first.ID || !strings.HasSuffix(first.ID, "@example.org>") {
		t.Errorf("%s became %s", first.ID, again.ID)
	}
	if one, other := deliver(t, server, hello), deliver(t, server, hello); one.ID == other.ID {
		t.Errorf("two messages without an ID share %s", one.ID)
	}
}

func TestASilentServerYieldsToTheContext(t *testing.T) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	port := int(netip.MustParseAddrPort(listener.Addr().String()).Port())
	mailer, err := mail.New(mail.Options{Host: "127.0.0.1", Port: port, From: hello.To, Timeout: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := mailer.Send(ctx, hello); !errors.Is(err, context.DeadlineExceeded) || mail.IsPermanent(err) {
		t.Errorf("got %v", err)
	}
}

func TestNamesStayTextInHeaders(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	for text, want := range map[string]string{
		"Ada\r\nBcc: cy@example.org\r\n\r\nbody": "Ada Bcc: cy@example.org body",
		`"Ada" <cy@example.org>, <b>Bo</b>`:      `"Ada" <cy@example.org>, <b>Bo</b>`,
		`Zoë "Z" <cy@example.org>, 日本`:           `Zoë "Z" <cy@example.org>, 日本`,
		"=?utf-8?q?Cy=0A?=":                      "= ?utf-8?q?Cy=0A?=",
		strings.Repeat("é", 5000):                strings.Repeat("é", 199) + "…",
		strings.Repeat("e", 5000):                strings.Repeat("e", 199) + "…",
	} {
		got := deliver(t, server, mail.Message{To: mail.Address{Name: text, Email: "ada@example.org"}, Subject: text, Text: "x"})
		if got.To != "ada@example.org" || got.ToName != want || got.Subject != want || got.Header.Get("Bcc") != "" {
			t.Errorf("want %q in %s", want, got.Raw)
		}
	}
	if got := deliver(t, server, mail.Message{To: mail.Address{Name: `Zoë\`, Email: "ada@example.org"}}); got.ToName != "Zoë/" {
		t.Errorf("got %s", got.Raw)
	}
}

func TestRecipients(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{})
	for email, want := range map[string]string{" o'ada+2fa@example.org ": "o'ada+2fa@example.org", "ada@bücher.example": "ada@xn--bcher-kva.example"} {
		if got := deliver(t, server, mail.Message{To: mail.Address{Email: email}}); got.To != want {
			t.Errorf("%q went to %q", email, got.To)
		}
	}
	for _, email := range []string{"", "ada", "ada@example.org, bo@example.org", "ada@example.org>\r\nRCPT TO:<bo@example.org"} {
		if err := send(t, server.MailOptions(), mail.Message{To: mail.Address{Email: email}}); !mail.IsPermanent(err) {
			t.Errorf("%q: got %v", email, err)
		}
	}
}
