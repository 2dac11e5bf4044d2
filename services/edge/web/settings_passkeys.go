package web

import (
	"cmp"

	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/passkeys"
)

const passkeysPath = "/settings/passkeys"

var (
	passkeysPage      = page[passkeysView]("settings/passkeys.html")
	renamePasskeyPage = page[form]("settings/rename_passkey.html")
)

type passkeysView struct {
	Passkeys []passkeyRow
	// Unavailable is why the user cannot have passkeys, if so.
	Unavailable string
	New, Only   form
}

type passkeyRow struct {
	Reference, Name string
	Added           moment
}

type passkeyPages struct {
	*Site
	passkeys *passkeys.Service
}

// PasskeyRoutes lets users manage their passkeys. Adding one takes a script,
// which calls the API's routes.
func PasskeyRoutes(site *Site, service *passkeys.Service) route.Group {
	p := passkeyPages{site, service}
	const one = passkeysPath + "/{passkey}"
	return p.group(
		p.get("passkeys", passkeysPath, route.Member, p.list),
		p.post("passkeys.only", passkeysPath, route.Member, p.setOnly),
		p.get("passkeys.rename", one+"/rename", route.Member, p.askForName),
		p.post("passkeys.rename.send", one+"/rename", route.Member, p.rename),
		p.get("passkeys.delete", one+"/revoke", route.Member, p.askToRevoke),
		p.post("passkeys.delete.send", one+"/revoke", route.Member, p.revoke),
	)
}

func (p passkeyPages) rows(v *visit) (rows []passkeyRow, err error) {
	list, err := p.passkeys.List(v.Context(), v.Caller)
	for _, passkey := range list {
		rows = append(rows, passkeyRow{passkeys.Reference(passkey), cmp.Or(passkey.Name, "Unnamed passkey"), v.moment(passkey.CreatedAt)})
	}
	return rows, err
}

func (p passkeyPages) named(v *visit) (passkeyRow, error) {
	rows, err := p.rows(v)
	for _, row := range rows {
		if row.Reference == v.Var("passkey") {
			return row, nil
		}
	}
	return passkeyRow{}, cmp.Or(err, error(passkeys.ErrUnknownPasskey))
}

func (p passkeyPages) list(v *visit) (err error) {
	view := passkeysView{Only: newForm("", "only", checkedIf(preferences.UseWebauthnOnly.Of(v.me.Preferences)))}
	view.Passkeys, err = p.rows(v)
	if view.Unavailable, err = ruledOut(err); err != nil {
		return err
	}
	return passkeysPage.show(v, view)
}

var errNoPasskey = refusal.New(refusal.Rejected, "Add a passkey first, or you could not sign in.")

func (p passkeyPages) setOnly(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	message := "You can sign in with your password too."
	if f.On("only") {
		message = "Your password no longer signs you in."
		if rows, err := p.rows(v); len(rows) == 0 {
			return v.refused(passkeysPath, cmp.Or(err, error(errNoPasskey)))
		}
	}
	_, err = p.users.SetPreference(v.Context(), v.Caller, preferences.UseWebauthnOnly.Name(), scalar.JSON(f.On("only")))
	return v.finish(passkeysPath, message, err)
}

func showRenamePasskey(v *visit, f form) error { return renamePasskeyPage.showAs(v, f.status(), f) }

func (p passkeyPages) askForName(v *visit) error {
	row, err := p.named(v)
	if err != nil {
		return err
	}
	return showRenamePasskey(v, newForm("", "name", row.Name))
}

func (p passkeyPages) rename(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	if err := p.passkeys.Rename(v.Context(), v.Caller, v.Var("passkey"), f.Text("name")); err != nil {
		return v.again(f, err, showRenamePasskey)
	}
	return v.done(passkeysPath, "The passkey is renamed.")
}

func (p passkeyPages) askToRevoke(v *visit) error {
	row, err := p.named(v)
	if err != nil {
		return err
	}
	return v.confirm(confirmation{
		Question: "Revoke “" + row.Name + "”?", Button: "Revoke passkey", Back: passkeysPath,
		Consequences: []string{"It no longer signs you in, and other browsers that used it are signed out. If it is your last, your password works again."},
	})
}

func (p passkeyPages) revoke(v *visit) error {
	caller, err := p.passkeys.Delete(v.Context(), v.Caller, v.Var("passkey"))
	if err == nil {
		err = p.gate.Renew(v.w, v.Request, caller)
	}
	return v.finish(passkeysPath, "The passkey is revoked.", err)
}
