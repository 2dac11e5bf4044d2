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

// respondFieldReason is the refusal of the few routes whose reason is keyed by a field.
func respondFieldReason(w http.ResponseWriter, status int, field, reason string) error {
	return respond(w, status, struct {
		Message string            `json:"message"`
		Reason  map[string]string `json:"reason"`
	}{"bad request", map[string]string{field: reason}})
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

type codeUseView struct {
	RequesterName  *string  `json:"requester_name"`
	RequesterEmail *string  `json:"requester_email"`
	OwnerName      *string  `json:"owner_name"`
	OwnerEmail     *string  `json:"owner_email"`
	Address        *string  `json:"ip_address"`
	GeneratedAt    string   `json:"generated_at"`
	Type           otp.Type `json:"otp_type"`
	Counter        int64    `json:"counter,omitempty"`
}

func viewCodeUse(use vault.CodeUse) codeUseView {
	return codeUseView{
		RequesterName: orNull(use.Requester.Name), RequesterEmail: orNull(use.Requester.Email),
		OwnerName: orNull(use.Owner.Name), OwnerEmail: orNull(use.Owner.Email),
		Address: orNull(use.Address), GeneratedAt: use.At.UTC().Format(accountTimeLayout), Type: use.Type, Counter: use.Counter,
	}
}

func (a accountsAPI) codeLog(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	filter := vault.CodeLogFilter{Months: valueOr(in.integer("period"), 0), Limit: valueOr(in.integer("limit"), 0)}
	if err := in.err(); err != nil {
		return err
	}
	uses, err := a.vault.CodeLog(r.Context(), r.Caller, accountOf(r), filter)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(uses, viewCodeUse))
}
