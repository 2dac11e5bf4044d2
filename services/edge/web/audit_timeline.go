package web

import (
	"cmp"
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/audit"
	"github.com/twofold/twofold/services/edge/route"
)

var (
	timelinePage    = page[timelineView]("audit/timeline.html")
	ownActivityPage = page[timelineView]("audit/own.html")
)

type timelineView struct {
	Filter auditFilter
	Days   []timelineDay
	// Each of these paths is empty where it would lead nowhere.
	Path, Newest, Older, CSV, Live string

	// The rest is for administrators and auditors.
	About      []phrase
	Report     string
	Chart      activityChart
	Inspection inspectionView
}

func (p auditPages) ownActivity(v *visit) error {
	view, err := p.readTimeline(v, audit.Own)
	if err != nil {
		return err
	}
	return ownActivityPage.showAs(v, view.Filter.status(), view)
}

func (p auditPages) timeline(v *visit) error {
	view, err := p.readTimeline(v, audit.Everything)
	if err != nil {
		return err
	}
	if view.Filter.refusal == nil {
		if view.Chart, err = p.chart(v, view.Filter); err != nil {
			return err
		}
		if err := p.describe(v, &view); err != nil {
			return err
		}
	}
	if err := p.offerNames(v, &view.Filter); err != nil {
		return err
	}
	latest, err := p.inspector.Latest(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	view.Inspection = inspectionOf(v, latest)
	return timelinePage.showAs(v, view.Filter.status(), view)
}

// readTimeline answers a bad filter with a view that has its form and no events.
func (p auditPages) readTimeline(v *visit, scope audit.Scope) (view timelineView, err error) {
	view.Path = timelinePath(scope)
	if view.Filter, err = p.readFilter(v, scope); err != nil {
		err = view.Filter.refuse(err)
		return view, err
	}
	f := view.Filter
	found, err := p.audit.Timeline(v.Context(), v.Caller, scope, f.filter)
	if err != nil {
		return view, err
	}
	view.Days, view.CSV = timelineDays(v, scope, found.Lines), f.link(view.Path+"/csv")
	if found.Next != nil {
		view.Older = f.link(view.Path, "after", found.Next.String())
	}
	switch until := f.filter.Until; {
	case f.filter.After != events.ID{}:
		view.Newest = f.link(view.Path)
	case scope == audit.Own || (!until.IsZero() && until.Before(p.clock.Now())):
	case len(found.Lines) == 0:
		view.Live = f.link(auditPath + "/live")
	default:
		view.Live = f.link(auditPath+"/live", "after", found.Lines[0].ID.String())
	}
	return view, nil
}

// describe says whose history the timeline is.
func (p auditPages) describe(v *visit, view *timelineView) error {
	filter := view.Filter.filter
	actor, _ := filter.Actor.User()
	subjects := []events.Subject{filter.Person.Subject(), filter.User.Subject(), actor.Subject(), filter.Account.Subject()}
	subjects = slices.Compact(slices.DeleteFunc(subjects, func(s events.Subject) bool { return s.ID == 0 }))
	names, err := p.name(v, subjects...)
	for _, subject := range subjects {
		view.About = append(view.About, phraseOf(names[subject], audit.Everything))
	}
	if filter.Actor != "" && actor == 0 {
		view.About = append(view.About, phrase{Text: "“" + string(filter.Actor) + "”"})
	}
	if user := cmp.Or(filter.Person, filter.User, actor); user != 0 {
		view.Report = leaversPath + "/" + digitsOf(user)
	}
	return err
}

// csv downloads every event that the filters admit, newest first.
func (p auditPages) csv(scope audit.Scope) handler {
	return func(v *visit) error {
		f, err := p.readFilter(v, scope)
		if err != nil {
			return err
		}
		out := route.NewDownload(v.w, auditDownloadPatience, "text/csv; charset=utf-8", "twofold-history.csv")
		if err := p.audit.WriteCSV(v.Context(), v.Caller, scope, f.filter, out); err != nil {
			return err
		}
		return out.End()
	}
}
