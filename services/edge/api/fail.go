package api

import (
	"errors"
	"net/http"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/throttle"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
)

// faultMessage stands for any error that is not a refusal.
const faultMessage = "Something went wrong on the server. Its log says what."

// failure is the body of every error.
type failure struct {
	Message string              `json:"message"`
	Reason  string              `json:"reason,omitempty"`
	Errors  map[string][]string `json:"errors,omitempty"`
}

// wordings has the fixed messages that 2FAuth's clients know. Any other kind of
// refusal speaks for itself.
var wordings = map[refusal.Kind]struct {
	message    string
	withReason bool
}{
	refusal.Malformed:        {"bad request", true},
	refusal.Unauthenticated:  {"Unauthenticated.", false},
	refusal.WrongCredentials: {"unauthorized", false},
	refusal.Idle:             {"inactivity detected", false},
	refusal.Forbidden:        {"forbidden", true},
	refusal.NotFound:         {"not found", false},
	refusal.Conflict:         {"conflict", true},
}

// Fail answers an error as JSON.
func Fail(w http.ResponseWriter, r *route.Request, err error) {
	if refusal.KindOf(err) == refusal.Unauthenticated && r.Route.InAPI() {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	if exceeded, is := errors.AsType[*throttle.Exceeded](err); is {
		gate.TellLimit(w, exceeded.Limit, 0)
	}
	_ = respond(w, route.Status(err), describe(err)) // strings always encode
}

func describe(err error) failure {
	if problems, invalid := errors.AsType[refusal.Fields](err); invalid {
		body := failure{Message: problems.Error(), Errors: map[string][]string{}}
		for _, problem := range problems {
			body.Errors[problem.Field] = append(body.Errors[problem.Field], problem.Message)
		}
		return body
	}
	refused, ok := errors.AsType[*refusal.Error](err)
	if !ok {
		return failure{Message: faultMessage}
	}
	switch wording, fixed := wordings[refused.Kind]; {
	case !fixed:
		return failure{Message: refused.Message}
	case wording.withReason:
		return failure{Message: wording.message, Reason: refused.Message}
	default:
		return failure{Message: wording.message}
	}
}

// respondReasons is the 400 of the few routes whose reason is a list.
func respondReasons(w http.ResponseWriter, text string, reasons ...string) error {
	return respond(w, http.StatusBadRequest, struct {
		Message string   `json:"message"`
		Reason  []string `json:"reason"`
	}{text, reasons})
}

// respondFieldReason is the refusal of the few routes whose reason is keyed by a field.
func respondFieldReason(w http.ResponseWriter, status int, field, reason string) error {
	return respond(w, status, struct {
		Message string            `json:"message"`
		Reason  map[string]string `json:"reason"`
	}{"bad request", map[string]string{field: reason}})
}

// ErrNothingHere refuses a path that names nothing.
var ErrNothingHere = refusal.New(refusal.NotFound, "There is nothing at this address.")

// NotFound answers a path that no route has.
func NotFound(w http.ResponseWriter, _ *http.Request) {
	_ = respond(w, http.StatusNotFound, describe(ErrNothingHere)) // strings always encode
}

// MethodNotAllowed answers a method that a path does not take.
func MethodNotAllowed(w http.ResponseWriter, _ *http.Request) {
	_ = respond(w, http.StatusMethodNotAllowed, message{"method not allowed"}) // strings always encode
}
