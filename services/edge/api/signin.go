package api

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/users"
)

type signInAPI struct {
	signin *signin.Service
	users  *users.Service
	gate   *gate.Gate
}

// SignInRoutes lets people register, sign in with a password and sign out.
func SignInRoutes(service *signin.Service, people *users.Service, g *gate.Gate) route.Group {
	a := signInAPI{service, people, g}
	return group(
		route.Route{Name: "signin.register", Method: "POST", Path: "/user", Access: route.Public, Handle: a.register},
		route.Route{Name: "signin.password", Method: "POST", Path: "/user/login", Access: route.Public, Handle: a.login},
		route.Route{Name: "signin.end", Method: "GET", Path: "/user/logout", Access: route.Member, Acts: true, Handle: a.logout},
		route.Route{Name: "signin.refresh_csrf", Method: "GET", Path: "/refresh-csrf", Access: route.Public, Handle: refreshCSRF},
	)
}

func readApplication(in *input) users.Application {
	return users.Application{
		Name: in.text("name"), Email: in.text("email"),
		Password: in.verbatim("password"), Confirmation: in.verbatim("password_confirmation"),
	}
}

func (a signInAPI) register(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form := readApplication(in)
	visitor := users.Visitor{Client: r.Caller.Client, SetupCode: in.text("setup_code"), OnThisMachine: r.OnThisMachine()}
	if err := cmp.Or(a.gate.SignOut(w, r), in.err()); err != nil {
		return err
	}
	caller, err := a.users.Register(r.Context(), visitor, form)
	if errors.Is(err, users.ErrRegistrationClosed) {
		return refusal.New(refusal.Disallowed, "forbidden").Because(err)
	} else if err != nil {
		return err
	}
	return a.welcome(w, r, caller, http.StatusCreated, "account created")
}

func (a signInAPI) login(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	email, secret := in.text("email"), in.verbatim("password")
	if err := cmp.Or(a.gate.SignOut(w, r), in.err()); err != nil {
		return err
	}
	caller, err := a.signin.WithPassword(r.Context(), r.Caller.Client, email, secret)
	if err != nil {
		return err
	}
	return a.welcome(w, r, caller, http.StatusOK, "authenticated")
}

// welcome starts a session, and answers with its user.
func (a signInAPI) welcome(w http.ResponseWriter, r *route.Request, caller state.Caller, status int, text string) error {
	if err := a.gate.SignIn(w, r, caller); err != nil {
		return err
	}
	me, err := a.users.Me(r.Context(), caller)
	if err != nil {
		return err
	}
	view := signedInView{message{text}, viewUser(r, me)}
	view.AuthenticatedByProxy = nil
	return respond(w, status, view)
}

func (a signInAPI) logout(w http.ResponseWriter, r *route.Request) error {
	if err := a.gate.SignOut(w, r); err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{"signed out"})
}

// refreshCSRF has nothing to refresh, since requests are checked by their
// origin. Scripts written for 2FAuth call it first, and expect a 200.
func refreshCSRF(w http.ResponseWriter, _ *route.Request) error {
	return respond(w, http.StatusOK, message{"no token is needed"})
}
