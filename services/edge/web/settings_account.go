package web

import (
	"fmt"

	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/singlesignon"
	"github.com/twofold/twofold/services/users"
)

const accountPath = "/settings/account"

var ownAccountPage = page[ownAccountView]("settings/account.html")

type ownAccountView struct {
	Name, Email    string
	Admin, Auditor bool
	// OnlyAdmin cannot leave.
	OnlyAdmin bool
	// ManagedBy says who sets the user's profile and password, if not they.
	ManagedBy string
	ByProxy   bool
	// AdminKnows is set while the password is one that an administrator chose.
	AdminKnows        bool
	Profile, Password form
	Links             []ssoLink
}

type ownAccountPages struct {
	*Site
	sso ssoPages
}

// AccountRoutes lets users manage their own account.
func AccountRoutes(site *Site, sso *singlesignon.Service) route.Group {
	p := ownAccountPages{site, ssoPages{site, sso}}
	return p.group(
		p.get("settings", "/settings", route.Member, func(v *visit) error { return v.redirect(accountPath) }),
		p.get("me", accountPath, route.Member, func(v *visit) error { return p.show(v, form{}) }),
		p.post("me.update", accountPath+"/profile", route.Member, p.update),
		p.post("me.change_password", accountPath+"/password", route.Member, p.changePassword),
		p.get("me.delete", accountPath+"/delete", route.Member, func(v *visit) error { return p.askToLeave(v, form{}) }),
		p.post("me.delete.send", accountPath+"/delete", route.Member, p.leave),
	)
}

// show puts a refused form in the place of its fresh one.
func (p ownAccountPages) show(v *visit, refused form) error {
	stake, err := p.users.Stake(v.Context(), v.Caller, v.me.ID)
	if err != nil {
		return err
	}
	view := ownAccountView{
		Name: v.me.Name, Email: v.me.Email, Admin: v.me.Admin, Auditor: v.me.Auditor, OnlyAdmin: stake.OnlyAdmin,
		ByProxy: v.byProxy(), ManagedBy: v.managedBy(), AdminKnows: v.me.Password.ChosenByAdmin,
		Profile: newForm("profile", "name", v.me.Name, "email", v.me.Email), Password: newForm("change"),
	}
	switch refused.id {
	case view.Profile.id:
		view.Profile = refused
	case view.Password.id:
		view.Password = refused
	}
	if view.Links, err = p.sso.links(v); err != nil {
		return err
	}
	return ownAccountPage.showAs(v, refused.status(), view)
}

func (v *visit) managedBy() string {
	if v.byProxy() {
		return "The reverse proxy"
	}
	for _, identity := range v.me.Identities {
		if identity.Founding {
			return identity.Provider.Title()
		}
	}
	return ""
}

func (p ownAccountPages) update(v *visit) error {
	f, err := v.readForm("profile")
	if err != nil {
		return err
	}
	if err := p.users.UpdateProfile(v.Context(), v.Caller, f.Text("name"), f.Text("email"), f.verbatim("password")); err != nil {
		return v.again(f, blame("password", users.ErrWrongPassword, err), p.show)
	}
	return v.done(accountPath, "Your profile is saved.")
}

func (p ownAccountPages) changePassword(v *visit) error {
	f, err := v.readForm("change")
	if err != nil {
		return err
	}
	change, err := p.users.ChangePassword(v.Context(), v.Caller, users.PasswordForm{
		Current: f.verbatim("currentPassword"), Password: f.verbatim("password"), Confirmation: f.verbatim("password_confirmation"),
	})
	if err != nil {
		return v.again(f, blame("currentPassword", users.ErrWrongPassword, err), p.show)
	}
	if err := p.gate.SignIn(v.w, v.Request, change.Caller); err != nil {
		return err
	}
	message := "Your password is changed, and you are signed out everywhere else."
	if change.Revoked {
		message += " Every token, passkey and single sign-on link made under the old one is revoked, since an administrator knew it."
	}
	return v.done(accountPath, message)
}

func (p ownAccountPages) askToLeave(v *visit, f form) error {
	stake, err := p.users.Stake(v.Context(), v.Caller, v.me.ID)
	if err != nil {
		return err
	}
	if stake.OnlyAdmin {
		return v.refused(accountPath, users.ErrLastAdminLeaving)
	}
	consequences := lossesOf("You", stake)
	if !stake.AsksPassword {
		consequences = append(consequences, "In place of a password, you must have signed in within the last 5 minutes.")
	}
	return v.confirm(confirmation{
		Question: "Delete your account, " + v.me.Name + "?", Consequences: consequences,
		Button: "Delete my account", Back: accountPath, AskPassword: stake.AsksPassword, Form: f,
	})
}

// lossesOf says what deleting a user costs them, who are "You" or "They".
func lossesOf(they string, stake users.Stake) (losses []string) {
	if stake.Owned > 0 {
		losses = append(losses, fmt.Sprintf("%s own the codes of %s, which will be destroyed, also for anyone with a share. Only the owner can transfer or export them first.", they, count(stake.Owned, "account")))
	}
	if stake.Received > 0 {
		losses = append(losses, fmt.Sprintf("%s lose access to %s.", they, count(stake.Received, "shared account")))
	}
	return append(losses, "The name, email, preferences, tokens and passkeys are erased. History keeps what happened, but can never again say who it was.", "This cannot be undone.")
}

func (p ownAccountPages) leave(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	if err := p.users.DeleteSelf(v.Context(), v.Caller, f.verbatim("password")); err != nil {
		return v.again(f, blame("password", users.ErrWrongPassword, err), p.askToLeave)
	}
	return v.finish("/login", "Your account is deleted.", p.gate.SignOut(v.w, v.Request))
}
