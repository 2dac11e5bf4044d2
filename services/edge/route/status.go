package route

import (
	"errors"
	"net/http"

	"github.com/twofold/twofold/platform/refusal"
)

var statuses = map[refusal.Kind]int{
	refusal.Malformed:            http.StatusBadRequest,
	refusal.Rejected:             http.StatusBadRequest,
	refusal.Unauthenticated:      http.StatusUnauthorized,
	refusal.WrongCredentials:     http.StatusUnauthorized,
	refusal.Forbidden:            http.StatusForbidden,
	refusal.Disallowed:           http.StatusForbidden,
	refusal.NotFound:             http.StatusNotFound,
	refusal.Unsupported:          http.StatusMethodNotAllowed,
	refusal.ProxyIdentityMissing: http.StatusProxyAuthRequired,
	refusal.Conflict:             http.StatusConflict,
	refusal.TooLarge:             http.StatusRequestEntityTooLarge,
	refusal.Idle:                 http.StatusTeapot, // what 2FAuth's clients look for
	refusal.TooMany:              http.StatusTooManyRequests,
	refusal.Unavailable:          http.StatusServiceUnavailable,
}

// Status returns the status that answers an error. Only refusals have words
// that may be shown; anything else is 500.
func Status(err error) int {
	if _, invalid := errors.AsType[refusal.Fields](err); invalid {
		return http.StatusUnprocessableEntity
	}
	if status, known := statuses[refusal.KindOf(err)]; known {
		return status
	}
	return http.StatusInternalServerError
}

// TooLarge refuses a body over a limit.
func TooLarge(limit int64) error {
	return refusal.Newf(refusal.TooLarge, "The request is larger than the limit of %d MiB.", limit>>20)
}

// Unreadable turns a failure to read a request's body into a refusal.
func Unreadable(err error) error {
	if tooLarge, is := errors.AsType[*http.MaxBytesError](err); is {
		return TooLarge(tooLarge.Limit)
	}
	return refusal.New(refusal.Malformed, "The request's body was cut short, sent too slowly or not in the format that its Content-Type names.")
}
