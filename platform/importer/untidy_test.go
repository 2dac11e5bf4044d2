package importer_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encode := func(codec encoding.Encoding) func(string) string {
		return func(text string) string {
			raw, err := codec.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return raw
		}
	}
	for change, save := range map[string]func(string) string{
		"byte-order mark": encode(unicode.UTF8BOM),
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"Windows-1252":    encode(charmap.Windows1252),
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"blank lines":     strings.NewReplacer("\n", "\n \n\n").Replace,
		"comments": func(text string) string {
			return "# otpauth://totp/old?secret=AAAA\n// {mine}\n" + text + "# the end\n"
		},
		"a title": func(text string) string { return "[Ada's codes], \"2026\n" + text },
	} {
		for name, want := range fixtures {
			if !strings.HasSuffix(name, ".png") {
				t.Run(change+"/"+name, func(t *testing.T) { expect(t, save(fixture(t, name)), want.entries...) })
			}
		}
	}
}

func TestAGuessedCodePageIsNoticed(t *testing.T) {
	result := expect(t, "otpauth://totp/Zo\xeb\x92s shop:bo?secret=MJXS223FPEWXI53P", shop)
	if len(result.Notices) != 1 || !strings.Contains(result.Notices[0], "Windows-1252") {
		t.Errorf("notices: %q", result.Notices)
	}
}

func TestURIsAmongOtherText(t *testing.T) {
	const uri = "otpauth://hotp/Example:bo?secret=MJXS223FPEWXI53P&counter=7"
	html := strings.Replace(uri, "&", "&amp;", 1)
	for _, line := range []string{
		"  " + uri + " \t", `"` + uri + `",`, "1. Example: " + uri, "QR-Code:" + uri, "<" + uri + ">", uri + " # work", uri + "\tbo\tmy note",
		"Example," + uri + ",a note", "Example;" + html + ";a note", "<p>" + html + "</p><p>period=9</p>", "[Example](" + uri + ")",
		"URIs start with otpauth://totp/ or so\n" + uri, strings.Replace(uri, "otpauth", "OTPAUTH", 1),
	} {
		t.Run(line, func(t *testing.T) { expect(t, line, bo) })
	}
	expect(t, uri+","+uri+" "+uri, bo, bo, bo)
}

func TestANoteIsNeverTakenForPartOfASecret(t *testing.T) {
	const start = "otpauth://hotp/Example:bo?counter=7&secret="
	expect(t, start+"MJXS223FPEWXI53P my bank", "Example/bo: text follows the secret; put it on a line of its own")
	expect(t, start+"mjxs 223f pewx i53p", bo)
}

func TestCSVAsSpreadsheetsLeaveIt(t *testing.T) {
	clean := fixture(t, "bitwarden.csv")
	for name, file := range map[string]string{
		"semicolons":        "sep=;\n" + strings.ReplaceAll(clean, ",", ";"),
		"tabs":              strings.ReplaceAll(clean, ",", "\t"),
		"a retyped header":  edited(t, "bitwarden.csv", "login_totp", ` "Login TOTP"`),
		"a quote left open": edited(t, "bitwarden.csv", "A login", `"A login`),
		"a stray comma":     edited(t, "bitwarden.csv", "A login", "A, login"),
		"a stray NUL":       edited(t, "bitwarden.csv", "A note", "A\x00note"),
		"empty cells":       clean + ",,,,,,,,,,\n,,login,Bank,,,0,,bo,pw,NULL\n",
	} {
		t.Run(name, func(t *testing.T) { expect(t, file, ada+work, shop, cy) })
	}
	if got := expect(t, clean+clean, ada+work, shop, cy, ada+work, shop, cy); got.Skipped != 3 {
		t.Errorf("skipped %d rows, want two notes and a header", got.Skipped)
	}
}

func TestJSONAsEditorsLeaveIt(t *testing.T) {
	expect(t, edited(t, "raivo.json", "\"7\"\n }", "7.0,\n },"), ada, bo)
	expect(t, edited(t, "raivo.json", `"bo"`, `"b\\\",]"`), ada, strings.Replace(bo, "/bo", `/b\",]`, 1))
	expect(t, edited(t, "raivo.json", `"bo"`, `1234`), ada, strings.Replace(bo, "/bo", "/1234", 1))
	expect(t, edited(t, "freeotp.json", "[-16, 97", `["-16", 97.0`), ada, bo)
	expect(t, edited(t, "lastpass.json", `"folderId": 2`, `"folderId": 2.0`), ada+work, shop)
}

func TestEachEntryStandsAlone(t *testing.T) {
	const name = "Café R&D/ada+2fa@example.org: "
	for _, c := range []struct{ from, to, want string }{
		{`"6BQWIYJNNNSXSLJR"`, `"6BQ1"`, name + "secret must be base32: the letters A to Z and the digits 2 to 7"},
		{`"6BQWIYJNNNSXSLJR"`, `null`, name + "secret is required"},
		{`"6BQWIYJNNNSXSLJR"`, `true`, name + "Secret holds the wrong kind of value"},
		{`"60"`, `"a minute"`, name + "period must be a whole number of seconds from 1 to 31536000"},
		{`"8"`, `8.5`, name + "digits must be a whole number from 5 to 10"},
		{`"SHA256"`, `"MD5"`, name + "algorithm must be sha1, sha256 or sha512: md5 is too short to make a standard code"},
		{`"TOTP"`, `"other"`, name + "otp_type must be totp, hotp or steamtotp"},
	} {
		expect(t, edited(t, "raivo.json", c.from, c.to), c.want, bo)
	}
	expect(t, edited(t, "raivo.json", "[", "[{}, 5,"), "/: otp_type must be totp, hotp or steamtotp; secret is required", "/: the entry is not an account", ada, bo)
	expect(t, edited(t, "freeotp.json", "[-16", "[300"), name+"secret must be a list of bytes", bo)
	expect(t, edited(t, "aegis.json", `"icon": "`, `"icon": "!`), ada+work, bo, cy, motp)
	expect(t, "motp://VPN:cy?secret=abc123", motp)
	expect(t, fixture(t, "google.txt")+"otpauth-migration://offline?data=CkAK", ada, bo,
		"Google Authenticator/Unreadable part: the Google Authenticator data are invalid or unreadable", missing(2))
}
