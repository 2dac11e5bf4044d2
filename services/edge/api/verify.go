package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

// VerifyRoutes lets the operator check the log of a running server.
func VerifyRoutes(log *eventlog.Log, keys *keyring.Keyring, witness *eventlog.Witness) route.Group {
	return group(route.Route{
		Name: "history.verify", Method: "GET", Path: "/operator/verify", Access: route.Operator,
		Handle: func(w http.ResponseWriter, r *route.Request) error {
			found, err := audit.Verify(r.Context(), log, keys, witness)
			if err != nil {
				return forOperator(err)
			}
			return respond(w, http.StatusOK, found)
		},
	})
}
