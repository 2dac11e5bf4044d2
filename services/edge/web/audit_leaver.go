package web

import (
	"errors"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

var leaverPage = page[leaverView]("audit/leaver.html")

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
