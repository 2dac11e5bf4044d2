package web

import (
	"strings"

	"github.com/twofold/twofold/services/users"
)

var registerPage = page[registerView]("signin/register.html")

type registerView struct {
	users.Entrance
	// AskCode is set if the first account needs a setup code that the visitor
	// has not given.
	AskCode   bool
	Providers []providerButton
	Form      form
}

func (p signInPages) registration(v *visit) error {
	if v.signedIn() {
		return v.redirect(home)
	}
	return p.showRegistration(v, newForm("", "setup_code", v.query("setup_code")))
}

func (p signInPages) showRegistration(v *visit, f form) error {
	entrance, err := p.users.Entrance(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	visitor := visitorOf(v, f)
	view := registerView{Entrance: entrance, AskCode: entrance.FirstRun && !p.users.MaySetUp(visitor), Form: f}
	if view.Providers, err = p.providerButtons(v, "setup_code", visitor.SetupCode); err != nil {
		return err
	}
	return registerPage.showAs(v, f.status(), view)
}

func visitorOf(v *visit, f form) users.Visitor {
	code := f.Text("setup_code")
	if _, inLink, pastedWhole := strings.Cut(code, "setup_code="); pastedWhole {
		code = strings.Trim(inLink, `"`)
	}
	return users.Visitor{Client: v.Caller.Client, SetupCode: code, OnThisMachine: v.OnThisMachine()}
}

func applicationOf(f form) users.Application {
	return users.Application{
		Name: f.Text("name"), Email: f.Text("email"),
		Password: f.verbatim("password"), Confirmation: f.verbatim("password_confirmation"),
	}
}

func (p signInPages) register(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	caller, err := p.users.Register(v.Context(), visitorOf(v, f), applicationOf(f))
	if err != nil {
		return v.again(f, blame("setup_code", users.ErrSetupCode, err), p.showRegistration)
	}
	if err := v.signIn(caller); err != nil {
		return err
	}
	return v.done(home, "Welcome, "+f.Text("name")+". Your account is ready.")
}
