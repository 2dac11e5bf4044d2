package web

import (
	"errors"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

const (
	usersPath    = "/admin/users"
	usersPerPage = 50
)

var (
	usersPage      = page[usersView]("admin/users.html")
	createUserPage = page[form]("admin/create.html")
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

type userPages struct{ *Site }

// UserRoutes lets administrators find and create users.
func UserRoutes(site *Site) route.Group {
	p := userPages{site}
	return p.group(
		p.get("users", usersPath, route.Admin, p.list),
		p.get("users.create", usersPath+"/create", route.Admin, func(v *visit) error { return showCreateUser(v, form{}) }),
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

func showCreateUser(v *visit, f form) error { return createUserPage.showAs(v, f.status(), f) }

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
		return v.again(f, err, showCreateUser)
	}
	return v.done(managePath(id), f.Text("name")+" has an account. No email was sent: pass the password on yourself, or send a reset link.")
}
