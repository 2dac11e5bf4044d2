package api

import (
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/system"
)

type systemAPI struct {
	system  *system.Service
	notices *notices.Service
	zone    *time.Location
}

// SystemRoutes lets administrators look at the installation, test its mail and
// check its version.
func SystemRoutes(service *system.Service, post *notices.Service, site config.Site) route.Group {
	a := systemAPI{service, post, site.Zone}
	return group(
		route.Route{Name: "system.show", Method: "GET", Path: "/system/infos", Access: route.Admin, Handle: a.infos},
		route.Route{Name: "system.test_email", Method: "POST", Path: "/system/test-email", Access: route.Admin, Handle: a.testEmail},
		route.Route{Name: "system.check_release", Method: "GET", Path: "/system/latestRelease", Access: route.Admin, Acts: true, Handle: a.latestRelease},
	)
}

func (a systemAPI) infos(w http.ResponseWriter, r *route.Request) error {
	info, err := a.system.Info(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	release, err := a.system.Release(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	health, err := a.notices.Health(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewSystem(info, release, health, a.zone))
}

func (a systemAPI) testEmail(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	to := in.text("to")
	if to != "" && to != "me" {
		in.problems.Add("to", `The to field must be "me", or left out to send to MAIL_FROM_ADDRESS.`)
	}
	if err := in.err(); err != nil {
		return err
	}
	_, err = a.notices.SendTest(r.Context(), r.Caller, to == "me")
	if failed, is := errors.AsType[*notices.SendFailure](err); is {
		return respond(w, http.StatusFailedDependency, struct {
			Message string `json:"message"`
			Details string `json:"details"`
			Remedy  string `json:"remedy"`
		}{failed.Error(), failed.Details, failed.Remedy})
	} else if err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{"Ok"})
}

func (a systemAPI) latestRelease(w http.ResponseWriter, r *route.Request) error {
	release, err := a.system.CheckRelease(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	body := struct {
		// NewRelease is a tag, false if there is none, or null if that is not known.
		NewRelease json.RawMessage `json:"newRelease"`
		Reason     string          `json:"reason,omitempty"`
	}{Reason: release.Problem}
	switch {
	case release.Problem != "":
	case release.Newer != "":
		body.NewRelease = scalar.JSON(release.Newer)
	default:
		body.NewRelease = scalar.JSON(false)
	}
	return respond(w, http.StatusOK, body)
}
