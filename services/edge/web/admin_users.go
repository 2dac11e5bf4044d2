package web

import (
	"errors"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/recovery"
	"github.com/twofold/twofold/services/users"
)

const (
	usersPath    = "/admin/users"
	usersPerPage = 50
)

var (
	usersPage      = page[usersView]("admin/users.html")
	createUserPage = page[createUserView]("admin/create.html")
)

type usersView struct {
	Search string
	Rows   []userRow
	Pager  pager
}

type userRow struct {
	ID                 events.UserID
	Name, Email        string
	Admin, Auditor, Me bool
	// Status has a tone if it wants attention.
	Status   notice
	LastSeen moment
}

type createUserView struct {
	Form form
	// Registration is where people can make their own account, if they can.
	Registration string
}

type userPages struct {
	*Site
	recovery *recovery.Service
}

// UserRoutes lets administrators find and create users.
func UserRoutes(site *Site, links *recovery.Service) route.Group {
	p := userPages{site, links}
	return p.group(
		p.get("users", usersPath, route.Admin, p.list),
		p.get("users.create", usersPath+"/create", route.Admin, func(v *visit) error { return p.showCreate(v, form{}) }),
		p.post("users.create.send", usersPath+"/create", route.Admin, p.create),
	)
}

func (p userPages) list(v *visit) error {
	view := usersView{Search: v.query("q")}
	found, err := p.users.Search(v.Context(), v.Caller, users.Search{Text: view.Search, Page: v.pageNumber(), PerPage: usersPerPage})
	if err != nil {
		return err
	}
	view.Pager = v.pager(found.Total, usersPerPage)
	for _, user := range found.Users {
		view.Rows = append(view.Rows, userRowOf(v, user))
	}
	return usersPage.show(v, view)
}

func userRowOf(v *visit, user users.Detail) userRow {
	// Someone whom an administrator created has not been here until they sign in.
	if user.Password.ChosenByAdmin && user.LastSeen.Equal(user.RegisteredAt) {
		user.LastSeen = time.Time{}
	}
	return userRow{
		ID: user.ID, Name: user.Name, Email: user.Email, Admin: user.Admin, Auditor: user.Auditor, Me: user.ID == v.me.ID,
		Status: userStatus(user), LastSeen: v.moment(user.LastSeen),
	}
}

func userStatus(user users.Detail) notice {
	switch {
	case !user.ResetIssuedAt.IsZero() && !user.ResetExpired:
		return notice{warning, "Reset pending"}
	case user.Password.ChosenByAdmin:
		return notice{warning, "Initial password"}
	case len(user.Identities) > 0:
		return notice{Text: "Uses " + user.Identities[0].Provider.Title()}
	}
	return notice{Text: "Active"}
}

func (p userPages) showCreate(v *visit, f form) error {
	entrance, err := p.users.Entrance(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	view := createUserView{Form: f}
	if entrance.MayRegister && !v.byProxy() {
		view.Registration = p.address.Link("/register")
	}
	return createUserPage.showAs(v, f.status(), view)
}

func (p userPages) create(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	id, err := p.users.Create(v.Context(), v.Caller, applicationOf(f), f.On("is_admin"))
	if problems, _ := errors.AsType[refusal.Fields](err); problems != nil {
		for i, problem := range problems {
			problems[i].Message = strings.Replace(problem.Message, "Ask an administrator.", "The allowed addresses are set under Authentication.", 1)
		}
	}
	if err != nil {
		return v.again(f, err, p.showCreate)
	}
	next := "pass the password on yourself"
	if p.recovery.CanMail() {
		next += ", or send a reset link"
	}
	return v.done(managePath(id), f.Text("name")+" has an account. No email was sent: "+next+".")
}
