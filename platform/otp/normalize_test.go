package otp_test

import (
	"bytes"
	"errors"
	"log/slog"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/otp"
)

const secret = "JBSWY3DPEHPK3PXP"

func totp(service, name string) otp.Account {
	return otp.Account{Type: otp.TOTP, Service: service, Name: name, Secret: secret, Digits: 6, Algorithm: otp.SHA1, Period: 30}
}

func steam(service, name string) otp.Account {
	a := totp(service, name)
	a.Type, a.Digits = otp.Steam, 5
	return a
}

func normalized(t *testing.T, a otp.Account) otp.Account {
	t.Helper()
	a, err := a.Normalize()
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func faultyFields(err error) string {
	faults, _ := errors.AsType[otp.FieldErrors](err)
	var fields []string
	for _, fault := range faults {
		fields = append(fields, fault.Field)
	}
	return strings.Join(fields, " ")
}

func TestNormalize(t *testing.T) {
	for name, c := range map[string]struct{ in, want otp.Account }{
		"defaults and trimming": {
			otp.Account{Type: "TOTP", Service: " Example\n", Name: "ada\r\nb", Secret: "jbsw y3dp-ehpk\u00a03pxp\u200b", Counter: 4},
			totp("Example", "ada  b"),
		},
		"HOTP has no period, and a short secret is padded": {
			otp.Account{Type: "hotp", Name: "ada", Secret: "eee", Algorithm: "SHA-256", Period: 30, Counter: 4},
			otp.Account{Type: otp.HOTP, Name: "ada", Secret: "EEE=====", Digits: 6, Algorithm: otp.SHA256, Counter: 4},
		},
		"the service forces Steam": {
			otp.Account{Type: "hotp", Service: "sTeAm", Name: "ada", Secret: secret, Digits: 8, Algorithm: "sha512", Counter: 4},
			steam("Steam", "ada"),
		},
		"the type forces Steam": {
			otp.Account{Type: "SteamTOTP", Service: "Games", Name: "ada", Secret: secret, Period: 60},
			steam("Steam", "ada"),
		},
	} {
		if got := normalized(t, c.in); got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAnImportKeepsItsNames(t *testing.T) {
	for in, want := range map[otp.Account]otp.Account{
		steam("Games", "ada"): steam("Games", "ada"),
		steam("", "ada"):      steam("Steam", "ada"),
		totp("Example", ""):   totp("Example", "Example"),
		totp("", ""):          totp("", "Unnamed"),
	} {
		if got, err := in.NormalizeImported(); err != nil || got != want {
			t.Errorf("%+v: got %+v, %v", in, got, err)
		}
	}
}

func TestEveryFaultyFieldIsNamed(t *testing.T) {
	long := strings.Repeat("A", 3000)
	for want, a := range map[string]otp.Account{
		"otp_type account secret":        {},
		"secret digits algorithm period": {Type: otp.TOTP, Name: "ada", Secret: "AB1C", Digits: 4, Algorithm: "md5", Period: -1},
		"secret digits counter":          {Type: otp.HOTP, Name: "ada", Secret: "A", Digits: 11, Counter: -1},
		"service account secret":         {Type: otp.TOTP, Service: long, Name: long, Secret: long},
		"secret":                         {Type: otp.TOTP, Name: "ada", Secret: "AB==CD"},
	} {
		if _, err := a.Normalize(); faultyFields(err) != want {
			t.Errorf("got %v; want faults in %s", err, want)
		}
	}
}

func TestSpareBitsOfASecretAreDropped(t *testing.T) {
	for written, want := range map[string]string{"MZX": "f", "MZXW6Y": "foo", "MZXW6YTBO": "fooba", "MZXW6YTBOI": "foobar"} {
		key, err := normalized(t, otp.Account{Type: otp.TOTP, Name: "ada", Secret: written}).Key()
		if err != nil || string(key) != want {
			t.Errorf("%s: got %q, %v", written, key, err)
		}
	}
}

func TestNewSecret(t *testing.T) {
	a := otp.Account{Secret: otp.NewSecret()}
	if key, err := a.Key(); err != nil || len(key) != 20 || a.Secret == otp.NewSecret() {
		t.Errorf("got %d bytes, %v, or the same secret twice", len(key), err)
	}
}

func TestALoggedAccountShowsNothing(t *testing.T) {
	var log bytes.Buffer
	slog.New(slog.NewJSONHandler(&log, nil)).Info("saved", "account", totp("Example", "ada"))
	if strings.Contains(log.String(), secret) || strings.Contains(log.String(), "Example") {
		t.Errorf("logged %s", &log)
	}
}

func TestShortNameCountsCharactersOfTheCleanName(t *testing.T) {
	for name, want := range map[string]string{"abcd": "abcd", "abcde": "abcd", "  \tabcd": "abcd", "abc d": "abc", "éé\néé": "éé é", "": ""} {
		if got := otp.ShortName(name, 4); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}
