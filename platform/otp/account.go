// Package otp describes one-time-password accounts, computes their codes
// (RFC 4226, RFC 6238 and Steam Guard) and reads and writes otpauth URIs.
//
// No error of this package quotes a secret or a label.
package otp

import (
	"log/slog"
	"strings"
)

// Type says how an account's codes are made.
type Type string

// The supported types, spelled as in the API.
const (
	TOTP  Type = "totp"
	HOTP  Type = "hotp"
	Steam Type = "steamtotp"
)

// Algorithm is the hash inside the HMAC.
type Algorithm string

// The supported algorithms, spelled as in the API. MD5 is not among them: its
// digest is too short for RFC 4226's truncation, so no standard code exists.
const (
	SHA1   Algorithm = "sha1"
	SHA256 Algorithm = "sha256"
	SHA512 Algorithm = "sha512"
)

// Defaults and limits of an account's fields.
const (
	DefaultDigits = 6
	DefaultPeriod = 30
	MinDigits     = 5
	MaxDigits     = 10
	// MaxPeriod is a year, in seconds.
	MaxPeriod = 365 * 24 * 60 * 60
	// MaxCounter leaves room to count on without overflowing.
	MaxCounter = 1 << 62
	// MaxNameLength bounds Service and Name, in characters.
	MaxNameLength = 1000
	// MaxSecretLength is in base32 characters.
	MaxSecretLength = 2048

	// SteamService is the service of a Steam account.
	SteamService = "Steam"
	// Unnamed is the Name of an imported account that has no label at all.
	Unnamed = "Unnamed"

	steamDigits = 5
)

// Account is all that is needed to name an account and compute its codes.
// Normalized accounts can be compared with ==.
type Account struct {
	Type Type `json:"otp_type"`
	// Service is the issuer. It may be empty.
	Service string `json:"service,omitempty"`
	// Name is the API's "account": who signs in at the service.
	Name string `json:"account"`
	// Secret is base32; once normalized, upper case and padded.
	Secret    string    `json:"secret"`
	Digits    int       `json:"digits"`
	Algorithm Algorithm `json:"algorithm"`
	// Period is in seconds, and 0 for HOTP.
	Period int `json:"period,omitempty"`
	// Counter is the one that the next HOTP code uses, and 0 for other types.
	Counter int64 `json:"counter,omitempty"`
}

// LogValue keeps the secret and the labels out of structured logs.
func (a Account) LogValue() slog.Value {
	return slog.StringValue("[otp account]")
}

// FieldError says what is wrong with one field.
type FieldError struct {
	// Field is the name in the API: otp_type, service, account, secret, digits,
	// algorithm, period, counter or uri.
	Field string
	// Reason continues a sentence that starts with the field: "must be from 5 to 10".
	Reason string
}

// Error is the whole sentence, such as "digits must be from 5 to 10".
func (e FieldError) Error() string { return e.Field + " " + e.Reason }

// FieldErrors lists the faults of an account or URI, at most one a field. Every
// error of this package has this type.
type FieldErrors []FieldError

// Error joins the sentences with semicolons.
func (e FieldErrors) Error() string {
	sentences := make([]string, len(e))
	for i, fault := range e {
		sentences[i] = fault.Error()
	}
	return strings.Join(sentences, "; ")
}

func invalid(field, reason string) error { return FieldErrors{{field, reason}} }
