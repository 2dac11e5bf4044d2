package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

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
		Address: orNull(use.Address), GeneratedAt: precise(use.At), Type: use.Type, Counter: use.Counter,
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
