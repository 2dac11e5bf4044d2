package api

import (
	"cmp"
	"context"
	"net/http"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

type usersAPI struct {
	users   *users.Service
	clock   clockwork.Clock
	details userDetails
}

// UserRoutes lets administrators manage users.
func UserRoutes(service *users.Service, clock clockwork.Clock, site config.Site) route.Group {
	a := usersAPI{service, clock, userDetails{clock, site.Zone}}
	const one = v1 + "/users/{user}"
	return group(
		route.Route{Name: "users.list", Method: "GET", Path: v1 + "/users", Access: route.Auditor, Handle: a.list},
		route.Route{Name: "users.create", Method: "POST", Path: v1 + "/users", Access: route.Admin, Handle: a.create},
		route.Route{Name: "users.show", Method: "GET", Path: one, Access: route.Auditor, Target: userExists, Handle: a.show},
		route.Route{Name: "users.delete", Method: "DELETE", Path: one, Access: route.Admin, Target: userExists, Handle: a.delete},
		route.Route{Name: "users.promote", Method: "PATCH", Path: one + "/promote", Access: route.Admin, Target: userExists, Handle: a.role("is_admin", service.SetAdmin)},
		route.Route{Name: "users.appoint_auditor", Method: "PATCH", Path: one + "/auditor", Access: route.Admin, Target: userExists, Handle: a.role("is_auditor", service.SetAuditor)},
		route.Route{Name: "users.revoke_tokens", Method: "DELETE", Path: one + "/pats", Access: route.Admin, Target: userExists, Handle: a.revokeTokens},
	)
}

func userOf(r *route.Request) events.UserID { return route.ID[events.UserID](r, "user") }

func userExists(m state.Moment, r *route.Request) error {
	_, err := m.User(userOf(r))
	return err
}

func (a usersAPI) list(w http.ResponseWriter, r *route.Request) error {
	rows, err := a.users.List(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	now := a.clock.Now()
	return respond(w, http.StatusOK, each(rows, func(row users.Row) userRowView { return viewUserRow(r, row, now) }))
}

func (a usersAPI) create(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form, admin := readApplication(in), in.requiredFlag("is_admin")
	if in.err() != nil {
		err := in.problems.Merge(a.users.CheckCreate(r.Context(), r.Caller, form))
		return cmp.Or(err, in.err())
	}
	id, err := a.users.Create(r.Context(), r.Caller, form, admin)
	if err != nil {
		return err
	}
	return a.respondDetail(w, r, http.StatusCreated, id)
}

func (a usersAPI) show(w http.ResponseWriter, r *route.Request) error {
	return a.respondDetail(w, r, http.StatusOK, userOf(r))
}

func (a usersAPI) respondDetail(w http.ResponseWriter, r *route.Request, status int, id events.UserID) error {
	detail, err := a.users.Show(r.Context(), r.Caller, id)
	if err != nil {
		return err
	}
	return a.details.respond(w, r, status, detail)
}

func (a usersAPI) delete(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.users.Delete(r.Context(), r.Caller, userOf(r)))
}

type roleSetter func(context.Context, state.Caller, events.UserID, bool) (users.Detail, error)

func (a usersAPI) role(field string, set roleSetter) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		in, err := readInput(r)
		if err != nil {
			return err
		}
		enabled := in.requiredFlag(field)
		if err := in.err(); err != nil {
			return err
		}
		detail, err := set(r.Context(), r.Caller, userOf(r), enabled)
		if err != nil {
			return err
		}
		return a.details.respond(w, r, http.StatusOK, detail)
	}
}

func (a usersAPI) revokeTokens(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.users.RevokeAllTokens(r.Context(), r.Caller, userOf(r)))
}
