package otp

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Normalize returns the account in the form in which it is stored, and its
// [FieldErrors] if it has any. Names are trimmed; type, algorithm and secret
// take any case; spaces and dashes leave the secret; zero digits, period and
// algorithm take their defaults. The Steam type, or a service called Steam, forces
// Steam's parameters and the service "Steam". Names may hold colons.
func (a Account) Normalize() (Account, error) {
	a = a.tidy()
	if a.Type == Steam {
		a.Service = SteamService
	}
	return a, a.validate()
}

// NormalizeImported is [Account.Normalize] for an account that another app
// already holds. A Steam account keeps its service's name, and a missing Name
// falls back to the service, so that no secret is refused for want of a label.
func (a Account) NormalizeImported() (Account, error) {
	a = a.tidy()
	if a.Type == Steam {
		a.Service = cmp.Or(a.Service, SteamService)
	}
	a.Name = cmp.Or(a.Name, a.Service, Unnamed)
	return a, a.validate()
}

func (a Account) tidy() Account {
	a.Service, a.Name = CleanName(a.Service), CleanName(a.Name)
	a.Secret = tidySecret(a.Secret)
	a.Type = tidyType(a.Type)
	a.Algorithm = tidyAlgorithm(a.Algorithm)
	a.Digits = cmp.Or(a.Digits, DefaultDigits)
	if strings.EqualFold(a.Service, SteamService) && (a.Type == TOTP || a.Type == HOTP) {
		a.Type = Steam
	}
	switch a.Type {
	case Steam:
		a.Digits, a.Algorithm, a.Period, a.Counter = steamDigits, SHA1, DefaultPeriod, 0
	case HOTP:
		a.Period = 0
	case TOTP:
		a.Period, a.Counter = cmp.Or(a.Period, DefaultPeriod), 0
	}
	return a
}

// CleanName makes a label one trimmed line of valid UTF-8.
func CleanName(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\uFEFF' {
			return ' '
		}
		return r
	}, name))
}

// ShortName is [CleanName], cut to at most so many characters.
func ShortName(name string, most int) string {
	name = CleanName(name)
	for i := range name {
		if most--; most < 0 {
			return strings.TrimSpace(name[:i])
		}
	}
	return name
}

func tidyType(t Type) Type {
	t = Type(strings.ToLower(strings.TrimSpace(string(t))))
	if t == "steam" {
		return Steam
	}
	return t
}

// tidyAlgorithm also reads "SHA-256", "HmacSHA256" and Ente's "Algorithm.sha256".
func tidyAlgorithm(algorithm Algorithm) Algorithm {
	name := strings.ToLower(strings.TrimSpace(string(algorithm)))
	name = strings.ReplaceAll(strings.ReplaceAll(name, "-", ""), "_", "")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "algorithm."), "hmac")
	return cmp.Or(Algorithm(name), SHA1)
}

func (a Account) validate() error {
	var faults FieldErrors
	check := func(ok bool, field, reason string) {
		if !ok {
			faults = append(faults, FieldError{field, reason})
		}
	}
	check(a.Type == TOTP || a.Type == HOTP || a.Type == Steam, "otp_type", reasonType)
	check(utf8.RuneCountInString(a.Service) <= MaxNameLength, "service", reasonLongName)
	check(a.Name != "", "account", reasonRequired)
	check(utf8.RuneCountInString(a.Name) <= MaxNameLength, "account", reasonLongName)
	_, secretFault := decodeSecret(a.Secret)
	check(secretFault == "", "secret", secretFault)
	check(a.Digits >= MinDigits && a.Digits <= MaxDigits, "digits", reasonDigits)
	check(a.Algorithm.hash() != nil, "algorithm", a.Algorithm.refusal())
	check(a.Period >= 0 && a.Period <= MaxPeriod, "period", reasonPeriod)
	check(a.Counter >= 0 && a.Counter <= MaxCounter, "counter", reasonCounter)
	if faults != nil {
		return faults
	}
	return nil
}

func (a Algorithm) refusal() string {
	if a == "md5" {
		return "must be sha1, sha256 or sha512: md5 is too short to make a standard code"
	}
	return "must be sha1, sha256 or sha512"
}

const (
	reasonRequired = "is required"
	reasonType     = "must be totp, hotp or steamtotp"
)

var (
	reasonLongName = fmt.Sprintf("must be at most %d characters", MaxNameLength)
	reasonDigits   = fmt.Sprintf("must be a whole number from %d to %d", MinDigits, MaxDigits)
	reasonPeriod   = fmt.Sprintf("must be a whole number of seconds from 1 to %d", MaxPeriod)
	reasonCounter  = fmt.Sprintf("must be a whole number from 0 to %d", int64(MaxCounter))
)
