// Package refusal is how Twofold says no. A rule declares its refusal beside
// itself, in words that are safe to show to the caller; the edge picks a status
// from the kind. Any other error is a fault, which is logged and not shown.
package refusal

import (
	"errors"
	"fmt"
	"time"
)

// Kind is why a request was refused.
type Kind int

const (
	// Malformed input could not be read, or asks for the impossible.
	Malformed Kind = iota + 1
	// Rejected input was understood, and broke a rule.
	Rejected
	// Unauthenticated callers have no valid sign-in or token.
	Unauthenticated
	// WrongCredentials did not prove who the caller is.
	WrongCredentials
	// Idle callers were signed out for inactivity.
	Idle
	// Forbidden means that this caller lacks the right.
	Forbidden
	// Disallowed means that nobody may do this as things stand.
	Disallowed
	// NotFound means that the thing asked for does not exist.
	NotFound
	// Unsupported means that the way of signing in rules this out.
	Unsupported
	// ProxyIdentityMissing means that the proxy did not say who is calling.
	ProxyIdentityMissing
	// Conflict means that something else must be undone first.
	Conflict
	// TooLarge input is over a stated limit.
	TooLarge
	// TooMany requests came too quickly.
	TooMany
	// Unavailable means that trying again later may work.
	Unavailable
)

// Error is a refusal. Compare with [errors.Is].
type Error struct {
	Kind    Kind
	Message string
	// RetryAfter is how long to wait, if that is known.
	RetryAfter time.Duration
}

// New declares a refusal.
func New(kind Kind, message string) *Error { return &Error{Kind: kind, Message: message} }

// Newf is New with formatting.
func Newf(kind Kind, format string, args ...any) *Error {
	return New(kind, fmt.Sprintf(format, args...))
}

func (e *Error) Error() string { return e.Message }

// Because attaches a cause, which is logged but not shown to the caller.
func (e *Error) Because(cause error) error { return fmt.Errorf("%w (%w)", e, cause) }

// KindOf returns the kind of the refusal in err, or 0 if there is none.
func KindOf(err error) Kind {
	if refused, ok := errors.AsType[*Error](err); ok {
		return refused.Kind
	}
	return 0
}
