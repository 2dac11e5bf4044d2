package singlesignon

import (
	"errors"
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/sso"
)

// Code names a kind of failure in the address of the error page.
type Code string

// The codes. All but the last two are 2FAuth's.
const (
	CodeBadSetup     Code = "sso_bad_provider_setup"
	CodeDisabled     Code = "sso_disabled"
	CodeFailed       Code = "sso_failed"
	CodeEmailUsed    Code = "sso_email_already_used"
	CodeNoRegister   Code = "sso_no_register"
	CodeFirstAccount Code = "sso_first_account"
	CodeLinked       Code = "sso_already_linked"
)

// Failure is a refusal that ends a visit to a provider. Its text names the cause,
// and may be shown and logged.
type Failure struct {
	Code    Code
	refused *refusal.Error
}

func failure(code Code, message string) *Failure {
	return &Failure{Code: code, refused: refusal.New(refusal.Disallowed, message)}
}

func (f *Failure) Error() string { return f.refused.Message }

// Unwrap returns the refusal.
func (f *Failure) Unwrap() error { return f.refused }

// The failures that are Twofold's own decision.
var (
	ErrUnknownProvider = failure(CodeBadSetup, "There is no such single sign-on provider.")
	ErrDisabled        = failure(CodeDisabled, "An administrator has switched single sign-on off.")
	ErrNoAttempt       = failure(CodeFailed, "This sign-in has expired, has been used or was begun in another browser. Start again.")
	ErrEmailUsed       = failure(CodeEmailUsed, "An account here already has your email. Sign in to it, and link this identity in its settings.")
	ErrNoRegister      = failure(CodeNoRegister, "Registration is closed. Ask an administrator for an account.")
	ErrFirstAccount    = failure(CodeFirstAccount, "The first account needs the link in the server's log, or must be the identity named in FIRST_ADMIN.")
	ErrIdentityTaken   = failure(CodeLinked, "This identity is linked to another account.")
	ErrProviderLinked  = failure(CodeLinked, "Your account is linked to another identity at this provider. Unlink that first.")
)

// failed words a provider's error, and tells the operator of those that they can mend.
func (s *Service) failed(code Code, provider events.Provider, cause error) error {
	if code == CodeFailed && !errors.Is(cause, sso.ErrRefused) {
		s.log.Warn("single sign-on failed", "provider", provider, "cause", cause)
	}
	return failure(code, fmt.Sprintf("%s: %v.", provider.Title(), cause))
}
