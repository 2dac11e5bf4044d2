package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/recovery"
	"github.com/twofold/twofold/services/users"
)

type recoveryAPI struct {
	recovery *recovery.Service
	users    *users.Service
	gate     *gate.Gate
	details  userDetails
}

// RecoveryRoutes issues single-use links, and lets their holders in.
func RecoveryRoutes(service *recovery.Service, people *users.Service, g *gate.Gate, clock clockwork.Clock, site config.Site) route.Group {
	a := recoveryAPI{service, people, g, userDetails{clock, site.Zone}}
	const password = v1 + "/users/{user}/password"
	return group(
		route.Route{Name: "users.reset_password", Method: "PATCH", Path: password + "/reset", Access: route.Admin, Target: userExists, Handle: a.send(service.ForceReset)},
		route.Route{Name: "users.resend_reset", Method: "POST", Path: password + "/resend", Access: route.Admin, Target: userExists, Handle: a.send(service.Resend)},
		route.Route{Name: "users.recover", Method: "POST", Path: "/operator/users/recover", Access: route.Operator, Handle: a.print},
		route.Route{Name: "password.lost", Method: "POST", Path: "/user/password/lost", Access: route.Public, Handle: a.lost(events.PasswordReset)},
		route.Route{Name: "password.reset", Method: "POST", Path: "/user/password/reset", Access: route.Public, Handle: a.reset},
		route.Route{Name: "passkeys.lost", Method: "POST", Path: "/webauthn/lost", Access: route.Public, Handle: a.lost(events.PasskeyRecovery)},
		route.Route{Name: "passkeys.recover", Method: "POST", Path: "/webauthn/recover", Access: route.Public, Handle: a.recover},
	)
}

func (a recoveryAPI) send(send func(context.Context, state.Caller, events.UserID) error) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		if err := send(r.Context(), r.Caller, userOf(r)); err != nil {
			return err
		}
		// Administrators who reset their own password have just ended the
		// sign-in that asked, and are still owed the answer.
		detail, err := a.users.Show(r.Context(), state.System, userOf(r))
		if err != nil {
			return err
		}
		return a.details.respond(w, r, http.StatusOK, detail)
	}
}

func (a recoveryAPI) print(w http.ResponseWriter, r *route.Request) error {
	link, err := a.recovery.Print(r.Context(), r.Caller, r.URL.Query().Get("email"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		Link string `json:"link"`
	}{link})
}

func (a recoveryAPI) lost(purpose events.LinkPurpose) route.Handler {
	return func(w http.ResponseWriter, r *route.Request) error {
		in, err := readInput(r)
		if err != nil {
			return err
		}
		email := in.text("email")
		if err := cmp.Or(a.gate.SignOut(w, r), in.err()); err != nil {
			return err
		}
		err = a.recovery.Lost(r.Context(), r.Caller.Client, purpose, email)
		if errors.Is(err, recovery.ErrNoMail) {
			// A valid email is always answered with 200.
			return respond(w, http.StatusOK, message{err.Error()})
		} else if err != nil {
			return err
		}
		return respond(w, http.StatusOK, message{recovery.LinkOnItsWay})
	}
}

func readRecoveryLink(in *input) recovery.Link {
	return recovery.Link{Email: in.text("email"), Token: in.text("token")}
}

func (a recoveryAPI) reset(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form := recovery.ResetForm{Link: readRecoveryLink(in), Password: in.verbatim("password"), Confirmation: in.verbatim("password_confirmation")}
	if err := cmp.Or(a.gate.SignOut(w, r), in.err()); err != nil {
		return err
	}
	reset, err := a.recovery.Reset(r.Context(), r.Caller.Client, form)
	if err == nil && reset.SignedIn {
		err = a.gate.SignIn(w, r, reset.Caller)
	}
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{reset.Message()})
}

func (a recoveryAPI) recover(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	form := recovery.RecoverForm{Link: readRecoveryLink(in), Password: in.verbatim("password"), RevokeAll: valueOr(in.flag("revokeAll"), true)}
	if err := cmp.Or(a.gate.SignOut(w, r), in.err()); err != nil {
		return err
	}
	caller, err := a.recovery.Recover(r.Context(), r.Caller.Client, form)
	if err != nil {
		return err
	}
	if err := a.gate.SignIn(w, r, caller); err != nil {
		return err
	}
	return respond(w, http.StatusOK, message{"You are signed in, and can sign in with your password from now on."})
}
