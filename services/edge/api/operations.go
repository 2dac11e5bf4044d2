package api

import (
	"net/http"

	"github.com/twofold/twofold/platform/keyring"
	"github.com/twofold/twofold/services/backups"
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

// FailureTrailer says why a reply that had already begun is not whole.
const FailureTrailer = "Twofold-Failure"

// BackupRoutes gives the operator a backup, which the command line encrypts.
func BackupRoutes(service *backups.Service) route.Group {
	return group(route.Route{
		Name: "backup.take", Method: "GET", Path: "/operator/backup", Access: route.Operator,
		Handle: func(w http.ResponseWriter, r *route.Request) error {
			w.Header().Set("Content-Type", "application/octet-stream")
			w.Header().Set("Trailer", FailureTrailer)
			w.WriteHeader(http.StatusOK)
			if err := service.Write(r.Context(), r.Caller, w); err != nil {
				w.Header().Set(FailureTrailer, err.Error())
			}
			return nil
		},
	})
}
