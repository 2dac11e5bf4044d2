package otp_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/otp"
)

func issuersURIs() map[string]otp.Account {
	plain, slow, padded, counted := totp("Example", "ada"), totp("Example", "ada"), totp("", "ada"), totp("", "ada")
	slow.Period, slow.Digits, slow.Algorithm = 60, 8, otp.SHA256
	padded.Secret = "MZXW6==="
	counted.Type, counted.Period, counted.Counter = otp.HOTP, 0, 7
	const t, s = "otpauth://totp/", "?secret=" + secret
	slowly := func(separator string) string {
		return strings.Join([]string{t + "ada" + s, "issuer=Example", "period=60", "digits=8", "algorithm=SHA256"}, separator)
	}
	return map[string]otp.Account{
		t + "Example:ada" + s:                                     plain,
		" " + t + "Example%3A%20ada" + s + "&\n":                  plain,
		t + "Other:ada" + s + "&issuer=Example":                   plain,
		t + "Example:ada" + s + "&issuer=&period=":                plain,
		t + "Example:ada" + s + "&digits=null&counter=x":          plain,
		t + "Example:ada" + s + "&algorithm=Algorithm.sha1":       plain,
		t + "Example:ada?secret=jbsw y3dp-ehpk%203p+xp":           plain,
		"OTPAUTH://TOTP/ada?SECRET=" + secret + "&Issuer=Example": plain,
		slowly("&"): slow, slowly("&amp;"): slow, slowly("&AMP;amp;"): slow, slowly("&amp%3B"): slow,
		slowly("&#38;"): slow, slowly(`\u0026`): slow, slowly(";"): slow,
		t + "ada?secret=MZXW6%3D%3D%3D":                   padded,
		t + "ada?secret=MZXW6%253D":                       padded,
		t + "ada?secret=mzxw6=":                           padded,
		t + "Azure:bo#EXT#@example.org" + s:               totp("Azure", "bo#EXT#@example.org"),
		t + "ada" + s + "&issuer=C#":                      totp("C#", "ada"),
		t + "Example:eu:ada" + s:                          totp("Example", "eu:ada"),
		t + "host:8443:ada" + s + "&issuer=host:8443":     totp("host:8443", "ada"),
		t + "ada+2fa@example.org" + s + "&issuer=My+Bank": totp("My Bank", "ada+2fa@example.org"),
		t + "R&D:ada?issuer=R&D&secret=" + secret:         totp("R&D", "ada"),
		t + "100% sure? yes/no" + s:                       totp("", "100% sure? yes/no"),
		t + "Caf%E9:Zo%EB" + s:                            totp("Café", "Zoë"),
		t + "Example:" + s:                                totp("Example", "Example"),
		"otpauth://hotp/ada" + s + "&counter=7&period=0":  counted,
		"otpauth://steam/Games:ada" + s:                   steam("Steam", "ada"),
		t + "ada" + s + "&issuer=steam&digits=s":          steam("Steam", "ada"),
		t + "Games:ada" + s + "&encoder=steam":            steam("Steam", "ada"),
	}
}

func TestURIsAsIssuersWriteThem(t *testing.T) {
	for text, want := range issuersURIs() {
		if got, err := otp.ParseURI(text); err != nil || got.Account != want {
			t.Errorf("%s:\n got %+v, %v\nwant %+v", text, got.Account, err, want)
		}
	}
}

func TestAnUnreadableURINamesTheFault(t *testing.T) {
	const start = "otpauth://totp/ada?secret=" + secret
	for text, field := range map[string]string{
		"":                                      "uri",
		"https://example.org/":                  "uri",
		"otpauth://motp/ada?secret=" + secret:   "uri",
		"otpauth://totp/?secret=" + secret:      "uri",
		start + strings.Repeat("&", 70000):      "uri",
		"otpauth://totp/ada":                    "secret",
		start + "1":                             "secret",
		start + "&secret=AAAA":                  "secret",
		start + "&period=0":                     "period",
		start + "&period=60s":                   "period",
		start + "&period=30&period=60":          "period",
		start + "&digits=4":                     "digits",
		start + "&algorithm=md5":                "algorithm",
		"otpauth://hotp/a?secret=AA&counter=-1": "counter",
		"otpauth://hotp/a?secret=AA&counter=x":  "counter",
	} {
		_, err := otp.ParseURI(text)
		if faultyFields(err) != field || strings.Contains(err.Error(), secret) {
			t.Errorf("%.80s: got %v; want a fault in %s", text, err, field)
		}
	}
}

func TestOtherParameters(t *testing.T) {
	uri, err := otp.ParseURI("otpauth://totp/ada?image=https%3A%2F%2Fexample.org%2Fa.png%3Fv%3D2&codeDisplay=x&secret=" + secret)
	if err != nil || uri.Image != "https://example.org/a.png?v=2" || uri.Param("codeDisplay") != "x" {
		t.Errorf("got %+v, %v", uri, err)
	}
}

func TestTheGeneratedForm(t *testing.T) {
	counted := otp.Account{Type: otp.HOTP, Name: "ada", Secret: "MZXW6===", Digits: 8, Algorithm: otp.SHA512}
	slow := totp("My Bank", "a+b@example.org")
	slow.Period = 60
	for a, want := range map[otp.Account]string{
		counted:               "otpauth://hotp/ada?algorithm=sha512&counter=0&digits=8&secret=MZXW6",
		slow:                  "otpauth://totp/My%20Bank%3Aa%2Bb%40example.org?issuer=My%20Bank&period=60&secret=" + secret,
		steam("Steam", "ada"): "otpauth://totp/Steam%3Aada?digits=5&issuer=Steam&secret=" + secret,
		steam("Games", "ada"): "otpauth://steam/Games%3Aada?digits=5&issuer=Games&secret=" + secret,
	} {
		if got := a.URI(); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestEveryGeneratedURIParsesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a, err := otp.Account{
			Type: pick(random, otp.TOTP, otp.HOTP, otp.Steam), Service: randomLabel(random), Name: randomLabel(random),
			Secret: otp.EncodeSecret(randomKey(random)), Digits: 5 + random.IntN(6), Algorithm: pick(random, otp.SHA1, otp.SHA256, otp.SHA512),
			Period: random.IntN(90), Counter: random.Int64N(otp.MaxCounter),
		}.NormalizeImported()
		if err != nil {
			t.Fatal(err)
		}
		assertParsesBack(t, a)
	}
}

func FuzzParseURI(f *testing.F) {
	for text := range issuersURIs() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		uri, err := otp.ParseImportedURI(text)
		if err != nil {
			return
		}
		if _, err := uri.Account.Code(time.Unix(59, 0)); err != nil {
			t.Fatalf("an accepted account has no code: %v", err)
		}
		assertParsesBack(t, uri.Account)
	})
}

func assertParsesBack(t *testing.T, a otp.Account) {
	t.Helper()
	if got, err := otp.ParseImportedURI(a.URI()); err != nil || got.Account != a {
		t.Fatalf("%s:\n got %+v, %v\nwant %+v", a.URI(), got.Account, err, a)
	}
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomKey(random *rand.Rand) []byte {
	key := make([]byte, 1+random.IntN(80))
	for i := range key {
		key[i] = byte(random.UintN(256))
	}
	return key
}

func randomLabel(random *rand.Rand) string {
	var label strings.Builder
	for range random.IntN(6) {
		label.WriteString(pick(random, ":", ":", "&", "+", "%", "%41", "#", "?", "/", "=", ";", " ", "&amp;", `\u0026`, ";period=9",
			"&secret=AA", "ada", "ADA", "steam", "null", "é", "日本", "שלום", "🔑", "\n", "\xff"))
	}
	return label.String()
}
