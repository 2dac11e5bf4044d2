package mail_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/mail"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

var sender = mail.Address{Email: "twofold@example.org"}

func parse(t *testing.T, raw []byte) mailtest.Message {
	t.Helper()
	message, err := mailtest.Parse(raw)
	if err != nil {
		t.Fatal(err)
	}
	return message
}

func TestTheLogMailerKeepsLinksWhole(t *testing.T) {
	var log bytes.Buffer
	if err := send(t, mail.Options{Mailer: "log", From: sender, Log: &log}, hello); err != nil || !strings.Contains(log.String(), resetLink) {
		t.Fatalf("%v: %s", err, &log)
	}
	wantHello(t, parse(t, log.Bytes()))
}

func fakeSendmail(t *testing.T, script string) mail.Options {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sendmail")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	return mail.Options{Mailer: "sendmail", From: sender, SendmailPath: path}
}

func TestSendmail(t *testing.T) {
	options := fakeSendmail(t, `[ "$*" = "-i -t -f twofold@example.org" ] && cat > "$0.out"`)
	if err := send(t, options, hello); err != nil {
		t.Fatal(err)
	}
	raw, err := os.ReadFile(options.SendmailPath + ".out")
	if err != nil {
		t.Fatal(err)
	}
	wantHello(t, parse(t, raw))

	for status, permanent := range map[string]bool{"67": true, "75": false} {
		err := send(t, fakeSendmail(t, "echo no ada here >&2; exit "+status), hello)
		if err == nil || !strings.Contains(err.Error(), "no ada here") || strings.Contains(mail.Safe(err), "ada") || mail.IsPermanent(err) != permanent {
			t.Errorf("status %s: got %v", status, err)
		}
	}
	options.SendmailPath += ".absent"
	if err := send(t, options, hello); !errors.Is(err, os.ErrNotExist) || mail.IsPermanent(err) {
		t.Errorf("without the program: %v", err)
	}
}

func TestOptions(t *testing.T) {
	if err := send(t, mail.Options{From: sender}, hello); !errors.Is(err, mail.ErrNotConfigured) {
		t.Errorf("without a mailer or host: %v", err)
	}
	for want, options := range map[string]mail.Options{
		"smtp, log or sendmail": {Mailer: "pigeon", From: sender},
		"needs a host":          {Mailer: "smtp", From: sender},
		"tls, ssl or none":      {Host: "localhost", Encryption: "yes", From: sender},
		"from 1 to 65535":       {Host: "localhost", Port: 70000, From: sender},
		"the sender":            {Host: "localhost"},
		"nowhere to write":      {Mailer: "log", From: sender},
	} {
		if _, err := mail.New(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
