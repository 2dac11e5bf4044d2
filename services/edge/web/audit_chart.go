package web

import (
	"slices"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/services/audit"
)

const (
	chartDays = 42
	// The drawing gives each day a column this wide and high, and is then stretched.
	chartColumn, chartHeight = 10, 100
	// Even one event among thousands is to be seen.
	chartLeastHeight = 3
)

// activityChart is the events of each day, of those that the filters admit.
type activityChart struct {
	Bars           []activityBar
	Width          int
	Total, Refused int
	Busiest, Last  activityBar
}

type activityBar struct {
	Date, Path      string
	Events, Refused int
	// Refusals are the foot of the bar. The drawing's y axis points up.
	X, Height, RefusedHeight int
}

func (p auditPages) chart(v *visit, f auditFilter) (chart activityChart, err error) {
	span := p.chartSpan(f.filter, v.location())
	if span < 2 {
		return chart, nil // one bar would say nothing
	}
	days, err := p.audit.Activity(v.Context(), v.Caller, f.filter, span, v.location())
	if err != nil {
		return chart, err
	}
	refused, err := p.refusedEachDay(v, f.filter, days)
	if err != nil {
		return chart, err
	}
	most := max(1, slices.MaxFunc(days, func(a, b audit.Day) int { return a.Events - b.Events }).Events)
	height := func(n int) int { return max(n*chartHeight/most, min(n, 1)*chartLeastHeight) }
	for i, day := range days {
		date := day.Start.Format(time.DateOnly)
		bar := activityBar{
			Date: day.Start.Format("2 Jan"), Path: f.link(auditPath, "since", date, "until", date),
			Events: day.Events, Refused: refused[day.Start.Unix()], X: i * chartColumn,
		}
		bar.Height, bar.RefusedHeight = height(bar.Events), height(bar.Refused)
		if bar.Events >= chart.Busiest.Events {
			chart.Busiest = bar
		}
		chart.Bars, chart.Last, chart.Width = append(chart.Bars, bar), bar, bar.X+chartColumn
		chart.Total, chart.Refused = chart.Total+bar.Events, chart.Refused+bar.Refused
	}
	return chart, nil
}

// chartSpan is the usual days, or those from the filter's first to its last.
func (p auditPages) chartSpan(filter history.Filter, zone *time.Location) int {
	last := p.clock.Now()
	if !filter.Until.IsZero() && filter.Until.Before(last) {
		last = filter.Until
	}
	if filter.Since.IsZero() {
		return chartDays
	}
	date := func(t time.Time) time.Time {
		year, month, day := t.In(zone).Date()
		return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	}
	return min(int(date(last).Sub(date(filter.Since))/(24*time.Hour))+1, audit.MaxDays)
}

// refusedEachDay counts refusals and failed sign-ins by the Unix time of a day's start.
func (p auditPages) refusedEachDay(v *visit, filter history.Filter, days []audit.Day) (map[int64]int, error) {
	refusals := slices.DeleteFunc([]events.Type{events.AccessDenied{}.Type(), events.SignInFailed{}.Type()}, func(t events.Type) bool {
		return len(filter.Types) > 0 && !slices.Contains(filter.Types, t)
	})
	counts := map[int64]int{}
	if filter.Types = refusals; len(refusals) == 0 {
		return counts, nil
	}
	refused, err := p.audit.Activity(v.Context(), v.Caller, filter, len(days), v.location())
	for _, day := range refused {
		counts[day.Start.Unix()] = day.Events
	}
	return counts, err
}
