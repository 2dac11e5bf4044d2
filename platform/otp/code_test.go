package otp_test

import (
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/platform/otp"
)

// rfcSecret is the key of the RFCs' appendices, at the length that each hash uses.
func rfcSecret(length int) string {
	return otp.EncodeSecret([]byte(strings.Repeat("1234567890", 7)[:length]))
}

func TestRFC4226Vectors(t *testing.T) {
	want := strings.Fields("755224 287082 359152 969429 338314 254676 287922 162583 399871 520489")
	for counter := range len(want) - 1 {
		a := otp.Account{Type: otp.HOTP, Secret: rfcSecret(20), Digits: 6, Algorithm: otp.SHA1, Counter: int64(counter)}
		code, next, err := a.Codes(time.Time{})
		if err != nil || code != want[counter] || next != want[counter+1] {
			t.Errorf("counter %d: got %s, %s, %v", counter, code, next, err)
		}
	}
}

func TestTenDigitsAreTheWholeTruncatedValue(t *testing.T) {
	for counter, want := range []string{"1284755224", "1094287082", "0137359152"} {
		a := otp.Account{Type: otp.HOTP, Secret: rfcSecret(20), Digits: 10, Algorithm: otp.SHA1, Counter: int64(counter)}
		if got, err := a.Code(time.Time{}); err != nil || got != want {
			t.Errorf("counter %d: got %s, %v; want %s", counter, got, err, want)
		}
	}
}

func TestRFC6238Vectors(t *testing.T) {
	algorithms := []otp.Algorithm{otp.SHA1, otp.SHA256, otp.SHA512}
	keyLengths := []int{20, 32, 64}
	for at, codes := range map[int64][3]string{
		59:          {"94287082", "46119246", "90693936"},
		1111111109:  {"07081804", "68084774", "25091201"},
		1111111111:  {"14050471", "67062674", "99943326"},
		1234567890:  {"89005924", "91819424", "93441116"},
		2000000000:  {"69279037", "90698825", "38618901"},
		20000000000: {"65353130", "77737706", "47863826"},
	} {
		for i, want := range codes {
			a := otp.Account{Type: otp.TOTP, Secret: rfcSecret(keyLengths[i]), Digits: 8, Algorithm: algorithms[i], Period: 30}
			if got, err := a.Code(time.Unix(at, 0)); err != nil || got != want {
				t.Errorf("%s at %d: got %s, %v; want %s", a.Algorithm, at, got, err, want)
			}
		}
	}
}

// The values are RFC 4226's truncated ones for steps 0 and 1, in Steam's base 26.
func TestSteamCodes(t *testing.T) {
	a := normalized(t, otp.Account{Type: otp.Steam, Name: "ada", Secret: rfcSecret(20)})
	code, next, err := a.Codes(time.Unix(29, 0))
	if err != nil || code != "GG5F5" || next != "PV9M4" {
		t.Errorf("got %s, %s, %v", code, next, err)
	}
}

func TestABrokenAccountGivesAnErrorThatNamesTheField(t *testing.T) {
	for field, damage := range map[string]func(*otp.Account){
		"secret":    func(a *otp.Account) { a.Secret = "0189" },
		"algorithm": func(a *otp.Account) { a.Algorithm = "md5" },
		"digits":    func(a *otp.Account) { a.Digits = 11 },
		"period":    func(a *otp.Account) { a.Period = 0 },
		"counter":   func(a *otp.Account) { a.Type, a.Counter = otp.HOTP, -1 },
		"otp_type":  func(a *otp.Account) { a.Type = "motp" },
	} {
		a := totp("Example", "ada")
		damage(&a)
		if _, _, err := a.Codes(time.Unix(0, 0)); faultyFields(err) != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestAgreementWithOathtool(t *testing.T) {
	if _, err := exec.LookPath("oathtool"); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal("CI must install oathtool")
		}
		t.Skip("oathtool is not installed")
	}
	random := rand.New(rand.NewPCG(4226, 6238))
	for range 150 {
		key := randomKey(random)
		at := random.Int64N(1 << 33)
		a := otp.Account{Type: otp.HOTP, Secret: otp.EncodeSecret(key), Digits: 6 + random.IntN(3), Algorithm: otp.SHA1, Counter: random.Int64N(1 << 40)}
		args := []string{"--hotp", fmt.Sprint("--counter=", a.Counter)}
		if random.IntN(3) > 0 {
			a.Type, a.Period, a.Algorithm = otp.TOTP, 1+random.IntN(300), pick(random, otp.SHA1, otp.SHA256, otp.SHA512)
			args = []string{"--totp=" + string(a.Algorithm), fmt.Sprint("--time-step-size=", a.Period), fmt.Sprint("--now=@", at)}
		}
		args = append(args, "--window=1", fmt.Sprint("--digits=", a.Digits), hex.EncodeToString(key))
		want, err := exec.CommandContext(t.Context(), "oathtool", args...).Output()
		if err != nil {
			t.Fatalf("oathtool %v: %v", args, err)
		}
		if code, next, err := a.Codes(time.Unix(at, 0)); err != nil || code+"\n"+next+"\n" != string(want) {
			t.Errorf("oathtool %v printed %q; got %s, %s, %v", args, want, code, next, err)
		}
	}
}

func BenchmarkCodes(b *testing.B) {
	a, now := totp("Example", "ada"), time.Now()
	for b.Loop() {
		if _, _, err := a.Codes(now); err != nil {
			b.Fatal(err)
		}
	}
}
