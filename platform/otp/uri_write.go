package otp

import (
	"net/url"
	"strconv"
	"strings"
)

// URI writes a normalized account as an otpauth URI, with sorted parameters and
// defaults left out. [ParseImportedURI] reads it back to the same account.
func (a Account) URI() string {
	query := url.Values{"secret": {strings.TrimRight(a.Secret, "=")}}
	if a.Algorithm != SHA1 {
		query.Set("algorithm", string(a.Algorithm))
	}
	if a.Digits != DefaultDigits {
		query.Set("digits", strconv.Itoa(a.Digits))
	}
	if a.Service != "" {
		query.Set("issuer", a.Service)
	}
	if a.Type == HOTP {
		query.Set("counter", strconv.FormatInt(a.Counter, 10))
	} else if a.Period != DefaultPeriod {
		query.Set("period", strconv.Itoa(a.Period))
	}
	// Escaping has turned every real "+" into %2B, so those that remain are spaces.
	rest := strings.ReplaceAll(url.QueryEscape(a.label())+"?"+query.Encode(), "+", "%20")
	return scheme + a.uriType() + "/" + rest
}

// label writes an empty service before a name with a colon, or the name's first
// part would be read as the service.
func (a Account) label() string {
	if a.Service == "" && !strings.Contains(a.Name, ":") {
		return a.Name
	}
	return a.Service + ":" + a.Name
}

// uriType needs "steam" only where the issuer does not say so.
func (a Account) uriType() string {
	switch {
	case a.Type == HOTP:
		return "hotp"
	case a.Type == Steam && !strings.EqualFold(a.Service, SteamService):
		return "steam"
	}
	return "totp"
}
