package api

import (
	"errors"
	"net/http"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

type codeView struct {
	Password    string   `json:"password"`
	Type        otp.Type `json:"otp_type"`
	GeneratedAt int64    `json:"generated_at,omitempty"`
	Period      int      `json:"period,omitempty"`
	Next        string   `json:"next_password,omitempty"`
	Counter     int64    `json:"counter,omitempty"`
}

func respondCode(w http.ResponseWriter, code vault.Code, err error) error {
	if faults, is := errors.AsType[otp.FieldErrors](err); is {
		return respondReasons(w, "invalid OTP parameters", each(faults, otp.FieldError.Error)...)
	} else if err != nil {
		return err
	}
	view := codeView{Password: code.Password, Type: code.Type, Period: code.Period, Next: code.Next, Counter: code.Counter}
	if code.Type != otp.HOTP {
		view.GeneratedAt = code.At.Unix()
	}
	return respond(w, http.StatusOK, view)
}

func (a accountsAPI) code(w http.ResponseWriter, r *route.Request) error {
	code, err := a.vault.Code(r.Context(), r.Caller, accountOf(r))
	return respondCode(w, code, err)
}

func (a accountsAPI) tryCode(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	for name := range in.values {
		if !in.blank("uri") && name != "uri" && name != "custom_otp" {
			return respondFieldReason(w, http.StatusBadRequest, "uri", "Send a uri alone or with custom_otp, or else fields without a uri.")
		}
	}
	code, err := a.vault.TryCode(r.Context(), r.Caller, readAccountForm(in))
	if in.err() != nil {
		return withAccountProblems(in, err)
	}
	return respondCode(w, code, err)
}
