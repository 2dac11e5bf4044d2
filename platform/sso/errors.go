package sso

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/twofold/twofold/platform/outbound"
)

// The kinds of failure. An error's text adds the cause, and holds no token,
// secret or personal data: it may be logged and shown.
var (
	ErrMisconfigured = errors.New("single sign-on is misconfigured")
	ErrUnreachable   = errors.New("the sign-in provider cannot be reached")
	ErrRefused       = errors.New("the sign-in was refused")
)

func misconfigured(cause string) error { return fmt.Errorf("%w: %s", ErrMisconfigured, cause) }

func refused(cause string) error { return fmt.Errorf("%w: %s", ErrRefused, cause) }

// oauthKinds sorts the error codes of OAuth, OpenID Connect and GitHub.
var oauthKinds = map[string]error{
	"access_denied": ErrRefused, "invalid_grant": ErrRefused, "login_required": ErrRefused,
	"consent_required": ErrRefused, "interaction_required": ErrRefused, "account_selection_required": ErrRefused,
	"bad_verification_code": ErrRefused, "unverified_user_email": ErrRefused,

	"invalid_client": ErrMisconfigured, "unauthorized_client": ErrMisconfigured, "invalid_request": ErrMisconfigured,
	"invalid_scope": ErrMisconfigured, "unsupported_response_type": ErrMisconfigured, "unsupported_grant_type": ErrMisconfigured,
	"incorrect_client_credentials": ErrMisconfigured, "redirect_uri_mismatch": ErrMisconfigured, "application_suspended": ErrMisconfigured,

	"server_error": ErrUnreachable, "temporarily_unavailable": ErrUnreachable,
}

// oauthFailure repeats only a known code. Descriptions quote codes, secrets and
// names, and anyone can write a callback's query.
func oauthFailure(who, code string) error {
	kind, known := oauthKinds[code]
	if !known {
		return refused(who + " answered with an error that is not a standard one")
	}
	return fmt.Errorf("%w: %s answered %s", kind, who, code)
}

func statusFailure(endpoint string, status int) error {
	kind := ErrMisconfigured
	if status >= http.StatusInternalServerError || status == http.StatusTooManyRequests {
		kind = ErrUnreachable
	}
	return fmt.Errorf("%w: %s answered %s", kind, endpoint, outbound.StatusText(status))
}

// requestFailure keeps only outbound's part of err, which is known to be clean.
func requestFailure(endpoint string, err error) error {
	failed, ok := errors.AsType[*outbound.Error](err)
	switch {
	case !ok:
		return misconfigured(endpoint + " gave an answer that is not the expected JSON")
	case errors.Is(failed, outbound.ErrBadURL):
		return misconfigured(endpoint + ": " + failed.Cause)
	}
	return fmt.Errorf("%w: %s at %w", ErrUnreachable, endpoint, failed)
}

// setting is an option that must be filled in.
type setting struct{ name, value string }

func checkSettings(clientID, clientSecret string, urls ...setting) error {
	for _, s := range append([]setting{{"client ID", clientID}, {"client secret", clientSecret}}, urls...) {
		if s.value == "" {
			return misconfigured("the " + s.name + " is not set")
		}
	}
	return checkURLs(urls...)
}

func checkURLs(urls ...setting) error {
	for _, s := range urls {
		if u, err := url.Parse(s.value); err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
			return misconfigured("the " + s.name + " is not an http or https URL")
		}
	}
	return nil
}
