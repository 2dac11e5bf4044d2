package web

import (
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/users"
)

var leaversPage = page[leaversView]("audit/leavers.html")

const deletedUsersShown = 10

type leaversView struct {
	Search string
	People []userRow
	Pager  pager
	// Deleted are the latest to go, or the one whose ID was searched for.
	Deleted []deletedUserRow
	// MoreDeleted leads to the rest, if there are more.
	MoreDeleted string
}

type deletedUserRow struct {
	ID events.UserID
	At moment
}

func (p auditPages) leavers(v *visit) error {
	view := leaversView{Search: v.query("q")}
	found, err := p.users.Search(v.Context(), v.Caller, users.Search{Text: view.Search, Page: v.pageNumber(), PerPage: auditRowsPerPage})
	if err != nil {
		return err
	}
	view.Pager = v.pager(found.Total, auditRowsPerPage)
	for _, user := range found.Users {
		view.People = append(view.People, userRowOf(v, user))
	}
	if err := p.addDeletedUsers(v, &view); err != nil {
		return err
	}
	return leaversPage.show(v, view)
}

func (p auditPages) addDeletedUsers(v *visit, view *leaversView) error {
	deletion := events.UserDeleted{}.Type()
	filter := history.Filter{Types: []events.Type{deletion}, Descending: true, Limit: deletedUsersShown}
	// History calls them "user #7". What is no number gives 0.
	id, _ := strconv.ParseInt(strings.TrimLeft(strings.TrimPrefix(strings.ToLower(view.Search), "user"), " #/"), 10, 64)
	if filter.User = events.UserID(id); view.Search != "" && id <= 0 {
		return nil
	}
	found, err := p.audit.Events(v.Context(), v.Caller, audit.Everything, filter)
	if found.Next != nil {
		view.MoreDeleted = withQuery(auditPath, "type", string(deletion))
	}
	for _, sealed := range found.Events {
		recorded, err := sealed.Public()
		if err != nil {
			return err
		}
		view.Deleted = append(view.Deleted, deletedUserRow{events.UserID(recorded.Event.Subject().ID), v.moment(recorded.Time)})
	}
	return err
}
