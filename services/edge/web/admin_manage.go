package web

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/passkeys"
	"github.com/twofold/twofold/services/recovery"
	"github.com/twofold/twofold/services/signin"
	"github.com/twofold/twofold/services/users"
)

const managedSignIns = 5

var managePage = page[manageView]("admin/manage.html")

type manageView struct {
	userRow
	Registered                 moment
	Identities                 []credentialview.Identity
	Accounts, Tokens, Passkeys int
	ResetSent                  moment
	ResetExpired               bool
	OnlyAdmin, CanMail         bool
	Roles                      form
	Preferences                []preferenceValue
	SignIns                    signInsView
	// SignInsMissing is why they cannot be shown, if so.
	SignInsMissing string
}

type preferenceValue struct{ Name, Value string }

type managePages struct {
	*Site
	recovery *recovery.Service
	passkeys *passkeys.Service
	records  *signin.Records
}

func managePath(user events.UserID) string { return fmt.Sprintf("%s/%d", usersPath, user) }

// ManageRoutes lets administrators look after one user.
func ManageRoutes(site *Site, links *recovery.Service, keys *passkeys.Service, records *signin.Records) route.Group {
	p := managePages{site, links, keys, records}
	const path = usersPath + "/{user:[0-9]+}"
	routes := []route.Route{
		p.get("users.manage", path, route.Admin, p.about(p.show)),
		p.post("users.roles", path+"/roles", route.Admin, p.about(p.setRoles)),
		p.post("users.resend_reset", path+"/resend", route.Admin, p.about(p.resend)),
	}
	for _, action := range []struct {
		name     string
		ask, act userHandler
	}{
		{"reset-password", p.askToReset, p.reset},
		{"revoke-tokens", p.askToRevokeTokens, p.revokeTokens},
		{"revoke-passkeys", p.askToRevokePasskeys, p.revokePasskeys},
		{"delete", p.askToDelete, p.delete},
	} {
		name := "users." + strings.ReplaceAll(action.name, "-", "_")
		routes = append(routes,
			p.get(name, path+"/"+action.name, route.Admin, p.about(action.ask)),
			p.post(name+".send", path+"/"+action.name, route.Admin, p.about(action.act)))
	}
	return p.group(routes...)
}

// userHandler is a handler that is given the user whom the path names.
type userHandler func(v *visit, user users.Detail) error

func (p managePages) about(handle userHandler) handler {
	return func(v *visit) error {
		user, err := p.users.Show(v.Context(), v.Caller, route.ID[events.UserID](v.Request, "user"))
		if err != nil {
			return err
		}
		return handle(v, user)
	}
}

func (p managePages) show(v *visit, user users.Detail) error {
	stake, err := p.users.Stake(v.Context(), v.Caller, user.ID)
	if err != nil {
		return err
	}
	view := manageView{
		userRow: userRowOf(v, user), Registered: v.moment(user.RegisteredAt), Identities: user.Identities,
		Accounts: stake.Owned, Tokens: user.Tokens, Passkeys: user.Passkeys,
		ResetSent: v.moment(user.ResetIssuedAt), ResetExpired: user.ResetExpired,
		OnlyAdmin: stake.OnlyAdmin, CanMail: p.recovery.CanMail(), Roles: newForm(""),
	}
	view.Roles.track("is_admin", scalar.JSON(user.Admin))
	view.Roles.track("is_auditor", scalar.JSON(user.Auditor))
	for _, entry := range user.Preferences.Entries() {
		text, _ := scalar.Text(entry.Value)
		view.Preferences = append(view.Preferences, preferenceValue{entry.Key, cmp.Or(text, string(entry.Value))})
	}
	// A user must stay manageable while the history index is being rebuilt.
	if view.SignIns, err = signInsOf(v, p.records, user.ID, managedSignIns); refusal.KindOf(err) == refusal.Unavailable {
		view.SignInsMissing = wordsOf(err)
	} else if err != nil {
		return err
	}
	return managePage.show(v, view)
}

// setRoles sets the administrator's last, since it may be the caller's own.
func (p managePages) setRoles(v *visit, user users.Detail) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	after := user
	if f.changed("is_auditor") {
		after, err = p.users.SetAuditor(v.Context(), v.Caller, user.ID, f.On("is_auditor"))
	}
	if err == nil && f.changed("is_admin") {
		after, err = p.users.SetAdmin(v.Context(), v.Caller, user.ID, f.On("is_admin"))
	}
	switch {
	case err != nil:
		return v.refused(managePath(user.ID), err)
	case user.ID == v.me.ID && !after.Admin:
		return v.done(accountPath, "You are no longer an administrator.")
	case after.Admin:
		return v.done(managePath(user.ID), user.Name+" is an administrator.")
	case after.Auditor:
		return v.done(managePath(user.ID), user.Name+" is an auditor.")
	}
	return v.done(managePath(user.ID), user.Name+" is a member.")
}
