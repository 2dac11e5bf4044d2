package web

import (
	"errors"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/recovery"
)

var (
	lostPage    = page[lostView]("signin/lost.html")
	resetPage   = page[form]("signin/reset.html")
	recoverPage = page[form]("signin/recover.html")
)

type lostView struct {
	Passkey bool
	CanMail bool
	Form    form
}

// The forms post to these paths, since the mailed links' own take JSON.
const (
	lostPasswordPath = "/login/lost-password"
	lostPasskeyPath  = "/login/lost-passkey"
)

type recoveryPages struct {
	*Site
	recovery *recovery.Service
}

// RecoveryRoutes gets back in those who have lost a password or a passkey.
func RecoveryRoutes(site *Site, service *recovery.Service) route.Group {
	p := recoveryPages{site, service}
	return p.group(
		p.get("password.lost", lostPasswordPath, route.Public, p.lost(events.PasswordReset)),
		p.post("password.lost.send", lostPasswordPath, route.Public, p.ask(events.PasswordReset)),
		p.get("password.reset", "/user/password/reset", route.Public, p.open(events.PasswordReset, resetPage)),
		p.post("password.reset.send", "/login/reset", route.Public, p.reset),
		p.get("passkey.lost", lostPasskeyPath, route.Public, p.lost(events.PasskeyRecovery)),
		p.post("passkey.lost.send", lostPasskeyPath, route.Public, p.ask(events.PasskeyRecovery)),
		p.get("passkey.recover", "/webauthn/recover", route.Public, p.open(events.PasskeyRecovery, recoverPage)),
		p.post("passkey.recover.send", "/login/recover", route.Public, p.recover),
	)
}

func (p recoveryPages) showLost(purpose events.LinkPurpose) func(*visit, form) error {
	return func(v *visit, f form) error {
		return lostPage.showAs(v, f.status(), lostView{Passkey: purpose == events.PasskeyRecovery, CanMail: p.recovery.CanMail(), Form: f})
	}
}

func (p recoveryPages) lost(purpose events.LinkPurpose) handler {
	return func(v *visit) error { return p.showLost(purpose)(v, form{}) }
}

func (p recoveryPages) ask(purpose events.LinkPurpose) handler {
	return func(v *visit) error {
		f, err := v.readForm("")
		if err != nil {
			return err
		}
		if err := p.recovery.Lost(v.Context(), v.Caller.Client, purpose, f.Text("email")); err != nil {
			return v.again(f, err, p.showLost(purpose))
		}
		return v.done("/login", recovery.LinkOnItsWay)
	}
}

func linkOf(f form) recovery.Link {
	return recovery.Link{Email: f.Text("email"), Token: f.Text("token")}
}

// open does not use a link up, so a mail scanner that follows it does no harm.
func (p recoveryPages) open(purpose events.LinkPurpose, shown page[form]) handler {
	return func(v *visit) error {
		f := newForm("", "email", v.query("email"), "token", v.query("token"), "revoke", checkedIf(true))
		return p.showLink(purpose, shown)(v, f)
	}
}

// showLink shows a link's form for as long as the link works.
func (p recoveryPages) showLink(purpose events.LinkPurpose, shown page[form]) func(*visit, form) error {
	return func(v *visit, f form) error {
		err := p.recovery.Check(v.Context(), purpose, linkOf(f))
		if _, dead := errors.AsType[refusal.Fields](err); dead {
			view := errorView{
				Title: "This link no longer works", Next: lostPasswordPath, Button: "Ask for a new link",
				Text: "A link works once, for 60 minutes, and only until a newer one is sent.",
			}
			if purpose == events.PasskeyRecovery {
				view.Next = lostPasskeyPath
			}
			return errorPage.showAs(v, route.Status(err), view)
		} else if err != nil {
			return err
		}
		return shown.showAs(v, f.status(), f)
	}
}

func (p recoveryPages) reset(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	reset, err := p.recovery.Reset(v.Context(), v.Caller.Client, recovery.ResetForm{
		Link: linkOf(f), Password: f.verbatim("password"), Confirmation: f.verbatim("password_confirmation"),
	})
	if err != nil {
		return v.again(f, err, p.showLink(events.PasswordReset, resetPage))
	}
	if !reset.SignedIn {
		return v.done("/login", reset.Message())
	}
	if err := v.signIn(reset.Caller); err != nil {
		return err
	}
	return v.done(home, reset.Message())
}

func (p recoveryPages) recover(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	caller, err := p.recovery.Recover(v.Context(), v.Caller.Client, recovery.RecoverForm{
		Link: linkOf(f), Password: f.verbatim("password"), RevokeAll: f.On("revoke"),
	})
	if err != nil {
		return v.again(f, blame("password", recovery.ErrWrongPassword, err), p.showLink(events.PasskeyRecovery, recoverPage))
	}
	if err := v.signIn(caller); err != nil {
		return err
	}
	return v.done(passkeysPath, "You are signed in, and your password works again.")
}
