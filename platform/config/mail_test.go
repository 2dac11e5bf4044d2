package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestMailVariables(t *testing.T) {
	file := filepath.Join(t.TempDir(), "password")
	if err := os.WriteFile(file, []byte("from a file\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		env  Environment
		want func(Mail) bool
	}{
		"none means not configured": {Environment{}, func(m Mail) bool { return m.Mailer == "" && m.Host == "" }},
		"so do nulls":               {Environment{"MAIL_HOST": "null", "MAIL_PORT": "null", "MAIL_USERNAME": "null"}, func(m Mail) bool { return m.Mailer == "" }},
		"a host alone means verified STARTTLS": {Environment{"MAIL_HOST": "smtp.example.org", "APP_NAME": "Vault"}, func(m Mail) bool {
			return m.Mailer == "smtp" && m.Encryption == "tls" && !m.SkipVerify && m.From.Name == "Vault"
		}},
		"null encryption is plain": {Environment{"MAIL_HOST": "::1", "MAIL_ENCRYPTION": "null"}, func(m Mail) bool { return m.Encryption == "none" }},
		"a password from a file":   {Environment{"MAIL_HOST": "mail", "MAIL_PASSWORD_FILE": file}, func(m Mail) bool { return m.Password == "from a file" }},
		"sendmail with flags":      {Environment{"MAIL_MAILER": "sendmail", "MAIL_SENDMAIL_PATH": "/bin/msmtp -bs -i"}, func(m Mail) bool { return m.SendmailPath == "/bin/msmtp" }},
	} {
		if config, err := Read(c.env); err != nil || !c.want(config.Mail) {
			t.Errorf("%s: got %+v, %v", name, config.Mail, err)
		}
	}
}

func TestBadMailVariablesAreNamed(t *testing.T) {
	for _, c := range []struct{ name, value, blamed string }{
		{"MAIL_MAILER", "pigeon", "MAIL_MAILER"},
		{"MAIL_MAILER", "smtp", "MAIL_HOST"},
		{"MAIL_USERNAME", "ada", "MAIL_HOST"},
		{"MAIL_HOST", "smtp.example.org:587", "MAIL_HOST"},
		{"MAIL_PORT", "70000", "MAIL_PORT"},
		{"MAIL_ENCRYPTION", "maybe", "MAIL_ENCRYPTION"},
		{"MAIL_FROM_ADDRESS", "Ada <ada@example.org>", "MAIL_FROM_ADDRESS"},
		{"RELEASE_URL", "example.org", "RELEASE_URL"},
	} {
		if _, err := Read(Environment{c.name: c.value}); err == nil || !strings.HasPrefix(err.Error(), c.blamed+":") {
			t.Errorf("%s=%s: got %v, want a problem with %s", c.name, c.value, err, c.blamed)
		}
	}
}
