package mail

import (
	"errors"
	"log/slog"
)

// Error is a message that was not sent.
type Error struct {
	// Permanent means that this message will never reach this recipient. What
	// the operator can mend, such as a wrong password, is not permanent.
	Permanent bool
	// Code is the server's SMTP reply code, or 0.
	Code int

	summary string // Holds no address and nothing that the server wrote.
	detail  string
	err     error
}

// Error includes the server's own words, which often repeat an address.
func (e *Error) Error() string {
	if e.detail == "" {
		return e.summary
	}
	return e.summary + ": " + e.detail
}

// Unwrap returns the underlying error.
func (e *Error) Unwrap() error { return e.err }

// LogValue makes log/slog write the safe form.
func (e *Error) LogValue() slog.Value { return slog.StringValue(e.summary) }

// IsPermanent reports whether sending the message again is pointless.
func IsPermanent(err error) bool {
	failed, ok := errors.AsType[*Error](err)
	return ok && failed.Permanent
}

// Safe describes an error of [Mailer.Send] without any address: the step that
// failed and the reply codes, but not the server's words.
func Safe(err error) string {
	if failed, ok := errors.AsType[*Error](err); ok {
		return failed.summary
	}
	if errors.Is(err, ErrNotConfigured) {
		return ErrNotConfigured.Error()
	}
	return "the message could not be sent"
}
