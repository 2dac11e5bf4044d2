package importer_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/importer"
	"github.com/twofold/twofold/platform/otp"
)

// password opens the encrypted fixtures, which OpenSSL and libsodium sealed at a low cost.
const password = "pässword "

// The fixtures' accounts, as describe writes them.
const (
	ada  = "Café R&D/ada+2fa@example.org totp 6BQWIYJNNNSXSLJR sha256 8 60 0"
	bo   = "Example/bo hotp MJXS223FPEWXI53P sha1 6 0 7"
	cy   = "Games/cy steamtotp MN4S223FPEWTGIJB sha1 5 30 0"
	shop = "Zoë’s shop/bo totp MJXS223FPEWXI53P sha1 6 30 0"

	work    = " in Work"
	icon    = ` with <svg xmlns="http://www.w3.org/2000/svg"/>`
	motp    = "VPN/cy: mOTP accounts are not supported"
	yandex  = "Mail/cy: Yandex accounts are not supported"
	trashed = "Old/cy: the account is in Ente's trash; restore it there to import it"
)

func missing(part int) string {
	return fmt.Sprintf("Google Authenticator/Part %d of 3: part %[1]d of 3 of this Google Authenticator export is missing; import its QR code too", part)
}

var fixtures = map[string]struct {
	format  string
	entries []string
}{
	"2fas.json":            {"2FAS", []string{ada + work, bo, cy}},
	"2fas-encrypted.json":  {"2FAS", []string{ada + work, bo, cy}},
	"2fauth.json":          {"2FAuth or Twofold", []string{ada + icon, bo, cy}},
	"2fauth-uris.json":     {"2FAuth or Twofold", []string{ada, bo, "C++ 100%41/why?not=so totp MN4S223FPEWTGIJB sha1 6 30 0"}},
	"aegis.json":           {"Aegis", []string{ada + work + icon, bo, cy, motp}},
	"aegis-encrypted.json": {"Aegis", []string{ada + work + icon, bo, cy, motp}},
	"andotp.json":          {"andOTP", []string{ada + work, bo, cy}},
	"bitwarden.csv":        {"Bitwarden", []string{ada + work, shop, cy}},
	"bitwarden.json":       {"Bitwarden", []string{ada + work, shop, cy}},
	"ente.txt":             {"Ente Auth", []string{ada + work, bo, cy, trashed}},
	"ente-encrypted.json":  {"Ente Auth", []string{ada + work, bo, cy, trashed}},
	"freeotp.json":         {"FreeOTP+", []string{ada, bo}},
	"google.png":           {"Google Authenticator", []string{ada, missing(1), missing(2)}},
	"google.txt":           {"Google Authenticator", []string{ada, bo, missing(2)}},
	"lastpass.json":        {"LastPass Authenticator", []string{ada + work, shop}},
	"list.txt":             {"otpauth list", []string{ada, bo, cy, yandex}},
	"proton.json":          {"Proton Authenticator", []string{ada, strings.Replace(cy, "/cy", "/Games", 1)}},
	"raivo.json":           {"Raivo", []string{ada, bo}},
	"stratum.json":         {"Stratum", []string{ada + work + icon, bo, cy, yandex}},
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	return string(load(t, "testdata/"+name))
}

// edited is a fixture with its first "from" replaced.
func edited(t *testing.T, name, from, to string) string {
	t.Helper()
	text := fixture(t, name)
	if !strings.Contains(text, from) {
		t.Fatalf("%s lacks %s", name, from)
	}
	return strings.Replace(text, from, to, 1)
}

func describe(e importer.Entry) string {
	a := e.Account
	if e.Broken() {
		return fmt.Sprintf("%s/%s: %s%s%s", a.Service, a.Name, e.Problem, a.Secret, e.URI)
	}
	text := fmt.Sprintf("%s/%s %s %s %s %d %d %d", a.Service, a.Name, a.Type, a.Secret, a.Algorithm, a.Digits, a.Period, a.Counter)
	if e.Group != "" {
		text += " in " + e.Group
	}
	if e.Icon != nil {
		text += " with " + string(e.Icon)
	}
	return text
}

func expect(t *testing.T, file string, want ...string) importer.Result {
	t.Helper()
	result := read(t, []byte(file), password)
	var got []string
	for _, entry := range result.Entries {
		got = append(got, describe(entry))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	return result
}

func TestEveryFormat(t *testing.T) {
	files, err := os.ReadDir("testdata")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if file.IsDir() {
			continue
		}
		t.Run(file.Name(), func(t *testing.T) {
			want := fixtures[file.Name()]
			if got := expect(t, fixture(t, file.Name()), want.entries...); got.Format != want.format || got.Notices != nil {
				t.Errorf("format %q, notices %q", got.Format, got.Notices)
			}
		})
	}
}

func TestTheURIIsKeptAsWritten(t *testing.T) {
	const uri = "otpauth://totp/ada?secret=mzxw6&image=https%3A%2F%2Fexample.org%2Fa.png"
	if got := read(t, []byte(uri), "").Entries[0]; got.URI != uri || got.Image != "https://example.org/a.png" {
		t.Errorf("got %+v", got)
	}
	first, _, _ := strings.Cut(fixture(t, "list.txt"), "\n")
	if got := read(t, []byte(fixture(t, "2fauth.json")), "").Entries[0].URI; got != first {
		t.Errorf("legacy_uri: got %s", got)
	}
}

func TestEveryExportImportsAgain(t *testing.T) {
	accounts := randomAccounts(t, ":", "&", "+", "%", "%41", "#", " # ", "?", "=", ",", ";", `"`, " ", "&amp;", "&period=9", "otpauth://", "ada", "é", "日本", "🔑")
	var list []string
	for _, a := range accounts {
		list = append(list, a.URI())
	}
	assertAccounts(t, export(t, accounts), accounts)
	assertAccounts(t, uriExport(t, list), accounts)
	assertAccounts(t, []byte(strings.Join(list, "\n")), accounts)
}

func TestADecodedExportOf2FAuthLosesNothing(t *testing.T) {
	accounts := randomAccounts(t, "&", "+", "%", "#", "?", "=", " ", "&amp;", "ada", "é", "日本")
	accounts = slices.DeleteFunc(accounts, func(a otp.Account) bool { return a.Type == otp.Steam && a.Service != otp.SteamService })
	var list []string
	for i, a := range accounts {
		accounts[i].Name = "x " + a.Name // a raw space shows that the URI was decoded
		decoded, err := url.PathUnescape(accounts[i].URI())
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, decoded)
	}
	assertAccounts(t, uriExport(t, list), accounts)
}

func randomAccounts(t *testing.T, pieces ...string) []otp.Account {
	t.Helper()
	random := rand.New(rand.NewPCG(7, 3))
	label := func() (text string) {
		for range random.IntN(5) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	accounts := make([]otp.Account, 1000)
	for i := range accounts {
		var err error
		accounts[i], err = otp.Account{
			Type: []otp.Type{otp.TOTP, otp.HOTP, otp.Steam}[random.IntN(3)], Service: label(), Name: label(),
			Secret: otp.EncodeSecret(fmt.Append(nil, random.Uint64()>>random.IntN(64))), Digits: 5 + random.IntN(6),
			Algorithm: []otp.Algorithm{otp.SHA1, otp.SHA256, otp.SHA512}[random.IntN(3)], Period: random.IntN(90), Counter: random.Int64N(otp.MaxCounter),
		}.NormalizeImported()
		if err != nil {
			t.Fatal(err)
		}
	}
	return accounts
}

func export[T any](t testing.TB, data []T) []byte {
	t.Helper()
	file, err := json.Marshal(map[string][]T{"data": data})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func uriExport(t *testing.T, uris []string) []byte {
	t.Helper()
	var data []map[string]string
	for _, uri := range uris {
		data = append(data, map[string]string{"uri": uri})
	}
	return export(t, data)
}

func assertAccounts(t *testing.T, file []byte, want []otp.Account) {
	t.Helper()
	entries := read(t, file, "").Entries
	if len(entries) != len(want) {
		t.Fatalf("got %d entries, want %d", len(entries), len(want))
	}
	for i, entry := range entries {
		if entry.Account != want[i] {
			t.Fatalf("got %+v\nwant %+v", entry, want[i])
		}
	}
}
