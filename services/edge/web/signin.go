package web

import (
	"cmp"

	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/singlesignon"
	"github.com/twofold/twofold/services/users"
)

var signInPage = page[signInView]("signin/login.html")

type signInView struct {
	users.Entrance
	Providers []providerButton
	Form      form
}

// providerButton leads to a single sign-on provider.
type providerButton struct{ Title, Path string }

type signInPages struct {
	*Site
	signin *signin.Service
	sso    *singlesignon.Service
}

// SignInRoutes lets people in and out.
func SignInRoutes(site *Site, service *signin.Service, sso *singlesignon.Service) route.Group {
	p := signInPages{site, service, sso}
	return p.group(
		p.get("start", "/", route.Visitor, p.start),
		p.get("signin", "/login", route.Visitor, p.form),
		p.post("signin.password", "/login", route.Public, p.withPassword),
		p.post("signin.end", "/logout", route.Visitor, p.signOut),
		p.get("register", "/register", route.Visitor, p.registration),
		p.post("register.send", "/register", route.Public, p.register),
	)
}

func (p signInPages) start(v *visit) error {
	if v.signedIn() {
		return v.redirect(home)
	}
	return v.redirect("/login")
}

func (p signInPages) form(v *visit) error {
	next := localPath(v.query("next"))
	if v.signedIn() {
		return v.redirect(cmp.Or(next, home))
	}
	return p.show(v, newForm("", "next", next))
}

func (p signInPages) show(v *visit, f form) error {
	entrance, err := p.users.Entrance(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	if entrance.FirstRun {
		return v.redirect("/register")
	}
	providers, err := p.providerButtons(v, "next", localPath(f.Text("next")))
	if err != nil {
		return err
	}
	return signInPage.showAs(v, f.status(), signInView{Entrance: entrance, Providers: providers, Form: f})
}

func (p signInPages) providerButtons(v *visit, query ...string) (buttons []providerButton, err error) {
	usable, err := p.sso.Usable(v.Context())
	for _, provider := range usable {
		buttons = append(buttons, providerButton{provider.Title(), withQuery("/socialite/redirect/"+string(provider), query...)})
	}
	return buttons, err
}

func (p signInPages) withPassword(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	caller, err := p.signin.WithPassword(v.Context(), v.Caller.Client, f.Text("email"), f.verbatim("password"))
	if err != nil {
		return v.again(f, err, p.show)
	}
	if err := v.signIn(caller); err != nil {
		return err
	}
	return v.redirect(cmp.Or(localPath(f.Text("next")), home))
}

// signIn replaces whichever session the browser has.
func (v *visit) signIn(caller state.Caller) error {
	if err := v.site.gate.SignOut(v.w, v.Request); err != nil {
		return err
	}
	return v.site.gate.SignIn(v.w, v.Request, caller)
}

// signOut also serves the auto-lock, which says where to come back to.
func (p signInPages) signOut(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	if err := p.gate.SignOut(v.w, v.Request); err != nil {
		return err
	}
	if !f.On("locked") {
		return v.done("/login", "You are signed out.")
	}
	v.flash(notice{Tone: info, Text: lockedNotice})
	return v.redirect(signInPath(v.wayBack()))
}
