package api

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/google/uuid"

	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/passkeys"
	"github.com/twofold/twofold/services/users"
)

type passkeysAPI struct {
	signInAPI
	passkeys *passkeys.Service
}

// PasskeyRoutes lets people add and manage passkeys and sign in with them, and
// administrators revoke them.
func PasskeyRoutes(service *passkeys.Service, people *users.Service, g *gate.Gate) route.Group {
	a := passkeysAPI{signInAPI{users: people, gate: g}, service}
	const all = "/webauthn/credentials"
	return group(
		route.Route{Name: "passkeys.begin_registration", Method: "POST", Path: "/webauthn/register/options", Access: route.Member, Handle: a.beginRegistration},
		route.Route{Name: "passkeys.register", Method: "POST", Path: "/webauthn/register", Access: route.Member, Handle: a.finishRegistration},
		route.Route{Name: "signin.begin_passkey", Method: "POST", Path: "/webauthn/login/options", Access: route.Public, Handle: a.beginSignIn},
		route.Route{Name: "signin.passkey", Method: "POST", Path: "/webauthn/login", Access: route.Public, Handle: a.finishSignIn},
		route.Route{Name: "passkeys.list", Method: "GET", Path: all, Access: route.Member, Handle: a.list},
		route.Route{Name: "passkeys.rename", Method: "PATCH", Path: all + "/{passkey}/name", Access: route.Member, Handle: a.rename},
		route.Route{Name: "passkeys.delete", Method: "DELETE", Path: all + "/{passkey}", Access: route.Member, Handle: a.delete},
		route.Route{Name: "users.revoke_passkeys", Method: "DELETE", Path: v1 + "/users/{user}/credentials", Access: route.Admin, Target: userExists, Handle: a.revokeAll},
	)
}

// readPasskeyAnswer returns an authenticator's answer, and the one field of
// Twofold's that is sent among its own.
func readPasskeyAnswer(r *route.Request, field string) (answer []byte, value string, err error) {
	in, err := readInput(r)
	if err != nil {
		return nil, "", err
	}
	value = in.text(field)
	answer, err = json.Marshal(in.values)
	return answer, value, cmp.Or(in.err(), err)
}

func (a passkeysAPI) beginRegistration(w http.ResponseWriter, r *route.Request) error {
	options, err := a.passkeys.BeginRegistration(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, options)
}

func (a passkeysAPI) finishRegistration(w http.ResponseWriter, r *route.Request) error {
	answer, name, err := readPasskeyAnswer(r, "name")
	if err != nil {
		return err
	}
	return noContent(w, a.passkeys.FinishRegistration(r.Context(), r.Caller, name, answer))
}

func (a passkeysAPI) beginSignIn(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	visitor := passkeys.Visitor{Client: r.Caller.Client, Browser: a.gate.MarkBrowser(w, r), Email: in.text("email")}
	if err := in.err(); err != nil {
		return err
	}
	options, err := a.passkeys.BeginSignIn(r.Context(), visitor)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, options)
}

func (a passkeysAPI) finishSignIn(w http.ResponseWriter, r *route.Request) error {
	answer, email, err := readPasskeyAnswer(r, "email")
	if err := cmp.Or(err, a.gate.SignOut(w, r)); err != nil {
		return err
	}
	visitor := passkeys.Visitor{Client: r.Caller.Client, Browser: a.gate.Browser(r), Email: email}
	caller, err := a.passkeys.FinishSignIn(r.Context(), visitor, answer)
	if err != nil {
		return err
	}
	return a.welcome(w, r, caller, http.StatusOK, "authenticated")
}

type passkeyView struct {
	ID                string  `json:"id"`
	Alias             *string `json:"alias"`
	Origin            string  `json:"origin"`
	AAGUID            string  `json:"aaguid"`
	AttestationFormat string  `json:"attestation_format"`
	// DisabledAt is always null: a passkey works until it is revoked.
	DisabledAt *string `json:"disabled_at"`
	CreatedAt  string  `json:"created_at"`
}

func (a passkeysAPI) list(w http.ResponseWriter, r *route.Request) error {
	list, err := a.passkeys.List(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(list, func(p credentialview.Passkey) passkeyView {
		model, _ := uuid.FromBytes(p.AAGUID) // all zeros if it is not known
		return passkeyView{
			ID: passkeys.Reference(p), Alias: orNull(p.Name), Origin: p.Origin,
			AAGUID: model.String(), AttestationFormat: p.AttestationFormat, CreatedAt: iso(p.CreatedAt),
		}
	}))
}

func (a passkeysAPI) rename(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	name := in.text("name")
	if err := in.err(); err != nil {
		return err
	}
	if err := a.passkeys.Rename(r.Context(), r.Caller, r.Var("passkey"), name); err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		Name string `json:"name"`
	}{name})
}

func (a passkeysAPI) delete(w http.ResponseWriter, r *route.Request) error {
	caller, err := a.passkeys.Delete(r.Context(), r.Caller, r.Var("passkey"))
	if err != nil {
		return err
	}
	return noContent(w, a.gate.Renew(w, r, caller))
}

func (a passkeysAPI) revokeAll(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.passkeys.RevokeAll(r.Context(), r.Caller, userOf(r)))
}
