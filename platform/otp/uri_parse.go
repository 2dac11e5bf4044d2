package otp

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

const (
	scheme = "otpauth://"
	// MaxURILength is in bytes. It leaves room for an image given as a data URL.
	MaxURILength = 64 << 10
)

// URI is what an otpauth URI holds.
type URI struct {
	// Account is normalized. Beside an error, only its names are of use, as far as they could be read.
	Account Account
	// Image is the image parameter, decoded but neither checked nor fetched.
	Image string

	query query
}

// Param returns any parameter's decoded value, or "". Keys match in any case.
func (u URI) Param(key string) string { return u.query.get(strings.ToLower(key)) }

// ParseURI reads an otpauth URI of type totp, hotp or steam, as issuers really
// write them, and applies [Account.Normalize]. The issuer parameter beats the
// label's prefix, "#" is data, and "+" is a space in parameters only. A value
// that cannot be read is an error, never replaced by a default.
func ParseURI(text string) (URI, error) {
	uri, err := readURI(text)
	if err != nil {
		return uri, err
	}
	if uri.Account.Name == "" {
		return uri, invalid("uri", "must have a label, as in otpauth://totp/Service:name?secret=…")
	}
	uri.Account, err = uri.Account.Normalize()
	return uri, err
}

// ParseImportedURI is [ParseURI] under the rules of [Account.NormalizeImported].
func ParseImportedURI(text string) (URI, error) {
	uri, err := readURI(text)
	if err != nil {
		return uri, err
	}
	uri.Account, err = uri.Account.NormalizeImported()
	return uri, err
}

func readURI(text string) (URI, error) {
	if len(text) > MaxURILength {
		return URI{}, invalid("uri", fmt.Sprintf("must be at most %d KiB", MaxURILength>>10))
	}
	errStart := invalid("uri", "must start with otpauth://totp/, otpauth://hotp/ or otpauth://steam/")
	rest, ok := cutPrefixFold(strings.TrimSpace(text), scheme)
	if !ok {
		return URI{}, errStart
	}
	path, parameters := splitQuery(rest)
	kind, label, _ := strings.Cut(path, "/")
	uri := URI{Image: parameters.get("image"), query: parameters}
	a := &uri.Account
	a.Service, a.Name = splitLabel(CleanName(unescape(label)), CleanName(parameters.get("issuer")))
	if a.Type = tidyType(Type(kind)); a.Type != TOTP && a.Type != HOTP && a.Type != Steam {
		return uri, errStart
	}
	// KeePassXC marks Steam accounts with "encoder".
	if strings.EqualFold(a.Service, SteamService) || strings.EqualFold(parameters.get("encoder"), "steam") {
		a.Type = Steam
	}
	return uri, a.readParameters(parameters)
}

// splitLabel splits after the issuer where the label starts with it, so that
// both names may hold colons; otherwise at the first colon.
func splitLabel(label, issuer string) (service, name string) {
	if rest, ok := cutPrefixFold(label, issuer); ok && issuer != "" {
		if rest == "" {
			return issuer, label
		}
		if name, ok := strings.CutPrefix(strings.TrimSpace(rest), ":"); ok {
			return issuer, cmp.Or(strings.TrimSpace(name), issuer)
		}
	}
	prefix, name, found := strings.Cut(label, ":")
	if !found {
		return issuer, label
	}
	prefix = strings.TrimSpace(prefix)
	return cmp.Or(issuer, prefix), cmp.Or(strings.TrimSpace(name), prefix)
}

func (a *Account) readParameters(q query) error {
	for _, key := range []string{"secret", "algorithm", "digits", "period", "counter"} {
		if q.contradicts(key) {
			return invalid(key, "is given twice, with different values")
		}
	}
	a.Secret = unescape(q.get("secret")) // again, for padding that was encoded twice
	if a.Type == Steam {
		return nil
	}
	a.Algorithm = Algorithm(q.setting("algorithm"))
	var ok bool
	if a.Digits, ok = positive(q.setting("digits")); !ok {
		return invalid("digits", reasonDigits)
	}
	if a.Type == TOTP {
		if a.Period, ok = positive(q.setting("period")); !ok {
			return invalid("period", reasonPeriod)
		}
		return nil
	}
	var err error
	if a.Counter, err = strconv.ParseInt(cmp.Or(q.setting("counter"), "0"), 10, 64); err != nil {
		return invalid("counter", reasonCounter)
	}
	return nil
}

// positive reads a number above zero, or 0 for an absent one.
func positive(text string) (n int, ok bool) {
	if text == "" {
		return 0, true
	}
	n, err := strconv.Atoi(text)
	return n, err == nil && n > 0
}

func cutPrefixFold(text, prefix string) (rest string, found bool) {
	if len(text) < len(prefix) || !strings.EqualFold(text[:len(prefix)], prefix) {
		return text, false
	}
	return text[len(prefix):], true
}
