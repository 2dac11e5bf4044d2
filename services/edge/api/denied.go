package api

import (
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

type deniedObserver struct{ refusals *audit.Refusals }

// RefusalObserver records each 403, from the API or a page, before it is answered.
func RefusalObserver(refusals *audit.Refusals) route.Observer { return deniedObserver{refusals} }

func (o deniedObserver) Failed(r *route.Request, err error) {
	if route.Status(err) == http.StatusForbidden {
		o.refusals.Record(r.Context(), r.Caller, events.AccessDenied{
			Action:  events.Action(r.Route.Name),
			Account: max(route.ID[events.AccountID](r, "account"), 0),
			User:    max(route.ID[events.UserID](r, "user"), 0),
		})
	}
}
