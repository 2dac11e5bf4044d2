package config_test

import (
	"cmp"
	"encoding/binary"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/keyring"
)

func TestTheSite(t *testing.T) {
	for _, test := range []struct {
		env          config.Environment
		listen, link string
		local        bool
	}{
		{config.Environment{}, "127.0.0.1:8000", "http://localhost:8000/up", true},
		{config.Environment{"APP_URL": "null"}, "[::]:80", "http://localhost:80/up", false},
		{config.Environment{}, "192.0.2.7:8000", "http://192.0.2.7:8000/up", false},
		{config.Environment{"APP_URL": "https://Vault.example.org/"}, "127.0.0.1:8000", "https://vault.example.org/up", false},
		{config.Environment{"APP_URL": "http://[::1]:9/2fa/"}, "[::1]:9", "http://[::1]:9/2fa/up", true},
		{config.Environment{"APP_URL": "https://example.org/2fa", "APP_SUBDIRECTORY": "2fa"}, "127.0.0.1:1", "https://example.org/2fa/up", false},
	} {
		cfg, err := config.Read(test.env)
		site := cfg.Site.ListeningOn(netip.MustParseAddrPort(test.listen))
		if err != nil || site.Link("/up") != test.link || site.Local != test.local || site.SecureCookies != strings.HasPrefix(test.link, "https") {
			t.Errorf("%v on %s gives %+v (%v)", test.env, test.listen, site, err)
		}
	}
}

func TestBadValuesAreNamed(t *testing.T) {
	for name, value := range map[string]string{
		"LISTEN": "localhost:http-ish", "APP_URL": "ftp://example.org", "APP_SUBDIRECTORY": "a/../b", "APP_KEY": "base64:c2hvcnQ=",
		"APP_KEY_FILE": filepath.Join(t.TempDir(), "absent"), "NATS_REPLICAS": "0", "APP_TIMEZONE": "Paris",
		"SESSION_SECURE_COOKIE": "maybe", "USERPREF_LOCKED__THEME": "sure",
	} {
		if _, err := config.Read(config.Environment{name: value}); err == nil || !strings.HasPrefix(err.Error(), name+": ") {
			t.Errorf("%s=%s gives %v", name, value, err)
		}
	}
}

// saved gives text as different editors save it.
func saved(t *testing.T, text string) map[string]string {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	var utf16 []byte
	for _, c := range "\uFEFF" + windows {
		utf16 = binary.LittleEndian.AppendUint16(utf16, uint16(c))
	}
	paths := map[string]string{}
	for name, content := range map[string]string{"plain": text, "CRLF": windows, "BOM": "\uFEFF" + windows, "UTF-16": string(utf16)} {
		paths[name] = filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(paths[name], []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func TestDotenvAsPeopleSaveIt(t *testing.T) {
	t.Setenv("APP_URL", "https://real.example.org")
	for how, path := range saved(t, "APP_NAME=\"Café vault\" # ours\n\n# a comment\nexport LISTEN = 9000\nAPP_URL=https://file.example.org\n") {
		env, err := config.LoadEnvironment(path)
		cfg, readErr := config.Read(env)
		if cmp.Or(err, readErr) != nil || cfg.Site.Name != "Café vault" || cfg.Listen != "127.0.0.1:9000" || cfg.Site.Origin != "https://real.example.org" {
			t.Errorf("%s: %+v on %s (%v, %v)", how, cfg.Site, cfg.Listen, err, readErr)
		}
	}
}

func TestSecretFilesAsPeopleSaveThem(t *testing.T) {
	master := keyring.NewKey()
	for how, path := range saved(t, keyring.FormatMaster(master)+"\n\n") {
		if cfg, err := config.Read(config.Environment{"APP_KEY_FILE": path}); err != nil || *cfg.Storage.MasterKey != master {
			t.Errorf("%s: another key (%v)", how, err)
		}
		if _, err := config.Read(config.Environment{"APP_KEY_FILE": path, "APP_KEY": keyring.FormatMaster(master)}); err == nil {
			t.Error("both forms at once are accepted")
		}
	}
}
