package web

import (
	"cmp"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/audit"
)

var pastPage = page[pastView]("audit/past.html")

// The overview shows this much of each list, and leads to the rest.
const pastRowsInOverview = 20

type pastView struct {
	Filter auditFilter
	At     field
	Jumps  []phrase
	// Found is false if the form was refused.
	Found, Present bool
	Time           moment
	Position       eventlog.Position
	// Overview leads back from one whole list, and Since to the events since.
	Overview, Since string

	Changes  pastList[pastChange]
	People   pastList[pastPerson]
	Access   pastList[pastAccess]
	Settings pastList[pastSetting]
}

// pastList is the start of a list, or one page if it is the "list" asked for.
type pastList[Row any] struct {
	Shown bool
	Rows  []Row
	Pager pager
	// Whole leads to the list, if these are only its first rows.
	Whole string
}

// pastListOf makes rows only of the items that are shown.
func pastListOf[Item, Row any](v *visit, name string, items []Item, rowOf func(Item) Row) (list pastList[Row]) {
	switch v.query("list") {
	case name:
		list.Pager = v.pager(len(items), auditRowsPerPage)
	case "changes", "people", "access", "settings":
		return list
	default:
		list.Pager = pager{First: 1, Last: min(len(items), pastRowsInOverview), Total: len(items)}
		if len(items) > pastRowsInOverview {
			list.Whole = pastLink(v, v.query("at"), name)
		}
	}
	list.Shown = true
	for _, item := range items[list.Pager.skipped:list.Pager.Last] {
		list.Rows = append(list.Rows, rowOf(item))
	}
	return list
}

func pastLink(v *visit, at, list string) string {
	return withQuery(pastPath, "at", at, "person", v.query("person"), "account", v.query("account"), "list", list)
}

func (p auditPages) past(v *visit) error {
	view, err := p.readPast(v)
	if err != nil {
		if err := view.Filter.refuse(err); err != nil {
			return err
		}
	}
	if err := p.offerNames(v, &view.Filter); err != nil {
		return err
	}
	view.At, view.Jumps = pastField(view.Filter.form), p.pastJumps(v)
	return pastPage.showAs(v, view.Filter.status(), view)
}

func (p auditPages) readPast(v *visit) (view pastView, err error) {
	if view.Filter, err = p.readFilter(v, audit.Everything); err != nil {
		return view, err
	}
	at, err := audit.ParsePoint(v.query("at"), v.location())
	if err != nil {
		return view, err
	}
	then, err := p.audit.StateAt(v.Context(), v.Caller, at)
	if err != nil {
		return view, err
	}
	var changes audit.Changes
	if view.Present = at == (audit.Point{}); !view.Present {
		if changes, err = p.audit.ChangesSince(v.Context(), v.Caller, then); err != nil {
			return view, err
		}
	}
	view.Position, view.Since = then.Position, view.Filter.link(auditPath)
	if then.Time != nil {
		view.Time, view.Since = v.moment(*then.Time), view.Filter.link(auditPath, "since", then.Time.UTC().Format(time.RFC3339))
	}
	if v.query("list") != "" {
		view.Overview = pastLink(v, v.query("at"), "")
	}
	// The first pass only finds out whom the rows on this page name.
	teller := &pastTeller{zone: v.location()}
	view.fill(v, teller, then, changes)
	if teller.names, err = p.name(v, teller.named...); err != nil {
		return view, err
	}
	view.fill(v, teller, then, changes)
	view.Found = true
	return view, nil
}

func (view *pastView) fill(v *visit, teller *pastTeller, then audit.Snapshot, changes audit.Changes) {
	only := pastFocus(view.Filter.filter)
	var settings []settingsview.Entry
	for key, value := range then.Settings {
		settings = append(settings, settingsview.Entry{Key: key, Value: value})
	}
	slices.SortFunc(settings, func(a, b settingsview.Entry) int {
		return cmp.Or(cmp.Compare(pastSettingName(a), pastSettingName(b)), cmp.Compare(a.Key, b.Key))
	})
	view.Changes = pastListOf(v, "changes", teller.changes(changes, only), func(tell func() pastChange) pastChange { return tell() })
	view.People = pastListOf(v, "people", keptBy(only.hasPerson, then.Users), teller.person)
	view.Access = pastListOf(v, "access", keptBy(only.hasAccess, then.Access), teller.access)
	view.Settings = pastListOf(v, "settings", keptBy(only.hasSetting, settings), teller.setting)
}

// pastFocus narrows the past to a person, an account, or both.
type pastFocus history.Filter

func (f pastFocus) hasPerson(person audit.Person) bool {
	return person.ID == f.Person || (f.Person == 0 && f.Account == 0)
}

func (f pastFocus) hasAccess(access audit.Access) bool {
	return access.Account == cmp.Or(f.Account, access.Account) && (f.Person == 0 || slices.Contains(holdersOf(access), f.Person))
}

func (f pastFocus) hasSetting(settingsview.Entry) bool { return f.Person == 0 && f.Account == 0 }

func holdersOf(access audit.Access) []events.UserID {
	return append([]events.UserID{access.Owner}, access.Users...)
}

func keptBy[T any](keep func(T) bool, all []T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}

// pastField is a date and time picker, unless that would drop its value.
func pastField(f form) field {
	at := f.Field("at", "Moment")
	if _, err := time.Parse(pastPickerLayout, cmp.Or(at.Value, pastPickerLayout)); err == nil {
		at.Kind = "datetime-local"
	}
	return at
}

const pastPickerLayout = "2006-01-02T15:04"

func (p auditPages) pastJumps(v *visit) []phrase {
	now := p.clock.Now().In(v.location())
	back := func(months, days int) string {
		return pastLink(v, now.AddDate(0, -months, -days).Format(pastPickerLayout), "")
	}
	return []phrase{{"A month ago", back(1, 0)}, {"A week ago", back(0, 7)}, {"Yesterday", back(0, 1)}, {"Now", pastLink(v, "", "")}}
}
