package web

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

var (
	leaversPage = page[leaversView]("audit/leavers.html")
	leaverPage  = page[leaverView]("audit/leaver.html")
)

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

type leaverView struct {
	Person  phrase
	Deleted bool
	// ToRotate and Open count the accounts whose secret they may know, and those
	// whose codes they can get now.
	ToRotate, Open, CodesSeen int
	Rows                      []exposedRow
	Pager                     pager
}

type exposedRow struct {
	audit.Exposed
	AccountName, OwnerName phrase
	LastSeen               moment
	Advice                 notice
}

// leaverAdvice is in order of urgency.
var leaverAdvice = []notice{{danger, "Rotate the secret"}, {warning, "End their access"}, {success, "Rotated"}, {Text: "Access ended"}}

func urgencyOf(exposed audit.Exposed) int {
	return slices.Index([]bool{exposed.SecretSeen && !exposed.Rotated, exposed.CanSee, exposed.Rotated, true}, true)
}

func (p auditPages) leaver(v *visit) error {
	user := route.ID[events.UserID](v.Request, "user")
	report, err := p.audit.Exposure(v.Context(), v.Caller, user)
	if err != nil {
		return err
	}
	view := leaverViewOf(v, report.Accounts)
	_, err = p.users.Show(v.Context(), v.Caller, user)
	if view.Deleted = errors.Is(err, state.ErrUnknownUser); err != nil && !view.Deleted {
		return err
	}
	subjects := []events.Subject{user.Subject()}
	for _, row := range view.Rows {
		subjects = append(subjects, row.Account.Subject(), row.Owner.Subject())
	}
	names, err := p.name(v, subjects...)
	if err != nil {
		return err
	}
	view.Person = names.user(user)
	for i, row := range view.Rows {
		view.Rows[i].AccountName, view.Rows[i].OwnerName = names.account(row.Account), names.user(row.Owner)
	}
	return leaverPage.show(v, view)
}

func leaverViewOf(v *visit, accounts []audit.Exposed) leaverView {
	view := leaverView{Pager: v.pager(len(accounts), auditRowsPerPage)}
	slices.SortStableFunc(accounts, func(a, b audit.Exposed) int { return urgencyOf(a) - urgencyOf(b) })
	for _, exposed := range accounts {
		view.CodesSeen += exposed.CodesSeen
		if exposed.SecretSeen && !exposed.Rotated {
			view.ToRotate++
		}
		if exposed.CanSee {
			view.Open++
		}
	}
	for _, exposed := range accounts[view.Pager.skipped:view.Pager.Last] {
		row := exposedRow{Exposed: exposed, Advice: leaverAdvice[urgencyOf(exposed)]}
		if exposed.LastSeenAt != nil {
			row.LastSeen = v.moment(*exposed.LastSeenAt)
		}
		view.Rows = append(view.Rows, row)
	}
	return view
}
