package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/rotation"
)

// RotationRoutes lets the operator rotate the master key.
func RotationRoutes(service *rotation.Service) route.Group {
	return group(route.Route{
		Name: "keys.rotate", Method: "POST", Path: "/operator/keys/rotate", Access: route.Operator,
		Handle: func(w http.ResponseWriter, r *route.Request) error {
			report, err := service.Rotate(r.Context(), r.Caller, keyring.Fingerprint(r.URL.Query().Get("master")))
			if err != nil {
				return forOperator(err)
			}
			return respond(w, http.StatusOK, report)
		},
	})
}
