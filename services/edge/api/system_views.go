package api

import (
	"fmt"
	"strings"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/system"
)

type systemView struct {
	// Common is flat text, to paste into a report.
	Common map[string]string `json:"common"`
	Log    systemLogView     `json:"log"`
	Mail   systemMailView    `json:"mail"`
}

type systemLogView struct {
	Backend     string                 `json:"backend"`
	Position    eventlog.Position      `json:"position"`
	Projections []systemProjectionView `json:"projections"`
}

type systemProjectionView struct {
	Name     string            `json:"name"`
	Position eventlog.Position `json:"position"`
	Lag      uint64            `json:"lag"`
	Stuck    bool              `json:"stuck"`
}

type systemMailView struct {
	Configured bool                    `json:"configured"`
	Mailer     *string                 `json:"mailer"`
	Waiting    int                     `json:"waiting"`
	LastSentAt *string                 `json:"last_sent_at"`
	Problem    *systemProblemView      `json:"problem"`
	Failures   []systemMailFailureView `json:"failures"`
}

type systemProblemView struct {
	Cause  string `json:"cause"`
	Remedy string `json:"remedy"`
}

type systemMailFailureView struct {
	systemProblemView
	At      string        `json:"at"`
	User    events.UserID `json:"user"`
	GivenUp bool          `json:"given_up"`
}

func viewSystem(info system.Info, release system.Release, health notices.Health, zone *time.Location) systemView {
	common := map[string]string{
		"Date": info.Time.In(zone).Format(time.RFC1123Z), "Date_iso": iso(info.Time), "lastRadarScan": "never", "Mail": health.Summary(),
		"Log back end": info.Backend, "Log position": fmt.Sprint(info.Position),
		"Projection lag": strings.Join(each(info.Projections, func(p system.Projection) string { return fmt.Sprint(p.Name, " ", p.Lag) }), ", "),
	}
	if !release.CheckedAt.IsZero() {
		common["lastRadarScan"], common["lastRadarScan_iso"] = release.CheckedAt.In(zone).Format(time.DateTime), iso(release.CheckedAt)
	}
	for _, fact := range info.Environment {
		common[fact.Name] = fact.Value
	}
	projections := each(info.Projections, func(p system.Projection) systemProjectionView { return systemProjectionView(p) })
	return systemView{Common: common, Log: systemLogView{info.Backend, info.Position, projections}, Mail: viewSystemMail(health)}
}

func viewSystemMail(health notices.Health) systemMailView {
	view := systemMailView{
		Configured: health.Mailer != "", Mailer: orNull(health.Mailer), Waiting: health.Waiting, Problem: (*systemProblemView)(health.Problem),
		Failures: each(health.Failures, func(f notices.Failure) systemMailFailureView {
			return systemMailFailureView{systemProblemView(f.Problem), iso(f.At), f.User, f.GivenUp}
		}),
	}
	if !health.LastSent.IsZero() {
		view.LastSentAt = new(iso(health.LastSent))
	}
	return view
}
