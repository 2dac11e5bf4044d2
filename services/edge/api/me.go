package api

import (
	"net/http"

	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

type meAPI struct {
	users *users.Service
	gate  *gate.Gate
}

// MeRoutes lets users see and change their own account.
func MeRoutes(service *users.Service, g *gate.Gate) route.Group {
	a := meAPI{service, g}
	return group(
		route.Route{Name: "me.show", Method: "GET", Path: v1 + "/user", Access: route.Member, Handle: a.show},
		route.Route{Name: "me.name", Method: "GET", Path: v1 + "/user/name", Access: route.Public, Handle: deprecated},
		route.Route{Name: "me.update", Method: "PUT", Path: "/user", Access: route.Member, Handle: a.update},
		route.Route{Name: "me.change_password", Method: "PATCH", Path: "/user/password", Access: route.Member, Handle: a.changePassword},
		route.Route{Name: "me.delete", Method: "DELETE", Path: "/user", Access: route.Member, Handle: a.delete},
	)
}

func (a meAPI) show(w http.ResponseWriter, r *route.Request) error {
	me, err := a.users.Me(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewUser(r, me))
}

func deprecated(w http.ResponseWriter, _ *route.Request) error {
	w.Header().Set("Deprecation", "true")
	return respond(w, http.StatusOK, struct {
		Deprecation bool `json:"deprecation"`
	}{true})
}

func (a meAPI) update(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	name, email, current := in.text("name"), in.text("email"), in.verbatim("password")
	if err := in.err(); err != nil {
		return err
	}
	if err := a.users.UpdateProfile(r.Context(), r.Caller, name, email, current); err != nil {
		return err
	}
	return a.show(w, r)
}

func (a meAPI) changePassword(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form := users.PasswordForm{Current: in.verbatim("currentPassword"), Password: in.verbatim("password"), Confirmation: in.verbatim("password_confirmation")}
	if err := in.err(); err != nil {
		return err
	}
	change, err := a.users.ChangePassword(r.Context(), r.Caller, form)
	if err != nil {
		return err
	}
	if err := a.gate.SignIn(w, r, change.Caller); err != nil {
		return err
	}
	text := "Your password is changed, and your other sign-ins have ended."
	if change.Revoked {
		text += " An administrator knew the old one, so every token, passkey and single sign-on link made under it is revoked."
	}
	return respond(w, http.StatusOK, message{text})
}

func (a meAPI) delete(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	current := in.verbatim("password")
	if err := in.err(); err != nil {
		return err
	}
	if err := a.users.DeleteSelf(r.Context(), r.Caller, current); err != nil {
		return err
	}
	return noContent(w, a.gate.SignOut(w, r))
}
