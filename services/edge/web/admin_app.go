package web

import (
	"errors"
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/notices"
	"github.com/twofold/twofold/services/system"
)

const appSetupPath = "/admin/app"

var appSetupPage = page[appSetupView]("admin/app.html")

type appSetupView struct {
	Form    form
	Release system.Release
	Checked moment
	Mail    notices.Health
	// MailProblem is the latest attempt's, or the test email's.
	MailProblem  *notices.Problem
	MailDetails  string
	LastSent     moment
	MailFailures []mailFailureRow
	Info         system.Info
	// KeyBesideData means that the master key lies in the data folder.
	KeyBesideData bool
}

type mailFailureRow struct {
	notices.Failure
	When moment
}

var appSetupSettings = []events.Setting{
	settingsview.CheckForUpdate, settingsview.EnableAllUsersSharing, settingsview.EnableSharing,
	settingsview.EnableIconLookup, settingsview.StoreIconsInDatabase,
}

type appSetupPages struct {
	*Site
	notices *notices.Service
}

// AppSetupRoutes lets administrators look after the installation.
func AppSetupRoutes(site *Site, post *notices.Service) route.Group {
	p := appSetupPages{site, post}
	return p.group(
		p.get("admin", "/admin", route.Admin, func(v *visit) error { return v.redirect(appSetupPath) }),
		p.get("admin.app", appSetupPath, route.Admin, func(v *visit) error { return p.open(v, nil) }),
		p.post("admin.app.save", appSetupPath, route.Admin, p.saveSettings(appSetupPath, appSetupSettings, func(v *visit, f form) error { return p.show(v, f, nil) })),
		p.post("admin.check_release", appSetupPath+"/check", route.Admin, p.checkRelease),
		p.post("admin.test_email", appSetupPath+"/test-email", route.Admin, p.testEmail),
	)
}

func (p appSetupPages) open(v *visit, failedTest *notices.SendFailure) error {
	f, err := p.storedSettings(v)
	if err != nil {
		return err
	}
	return p.show(v, f, failedTest)
}

func (p appSetupPages) show(v *visit, f form, failedTest *notices.SendFailure) (err error) {
	view := appSetupView{Form: f, KeyBesideData: p.config.Storage.MasterKey == nil}
	if view.Info, err = p.system.Info(v.Context(), v.Caller); err != nil {
		return err
	}
	if view.Release, err = p.system.Release(v.Context(), v.Caller); err != nil {
		return err
	}
	if view.Mail, err = p.notices.Health(v.Context(), v.Caller); err != nil {
		return err
	}
	view.Checked, view.LastSent, view.MailProblem = v.moment(view.Release.CheckedAt), v.moment(view.Mail.LastSent), view.Mail.Problem
	for _, failure := range view.Mail.Failures {
		view.MailFailures = append(view.MailFailures, mailFailureRow{failure, v.moment(failure.At)})
	}
	if failedTest != nil {
		view.MailProblem, view.MailDetails, view.Form.Problem = &failedTest.Problem, failedTest.Details, failedTest.Error()
		return appSetupPage.showAs(v, http.StatusFailedDependency, view)
	}
	return appSetupPage.showAs(v, f.status(), view)
}

func (p appSetupPages) checkRelease(v *visit) error {
	found, err := p.system.CheckRelease(v.Context(), v.Caller)
	switch {
	case err != nil:
		return v.refused(appSetupPath, err)
	case found.Problem != "":
		return v.redirect(appSetupPath) // which says why
	case found.Newer != "":
		return v.done(appSetupPath, "The check found a newer release.")
	case found.Development:
		return v.done(appSetupPath, "The check worked. This is a development build, so no release counts as newer.")
	}
	return v.done(appSetupPath, "Twofold is up to date.")
}

func (p appSetupPages) testEmail(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	to, err := p.notices.SendTest(v.Context(), v.Caller, f.Text("to") == "me")
	if failure, failed := errors.AsType[*notices.SendFailure](err); failed {
		return p.open(v, failure)
	}
	return v.finish(appSetupPath, "A test email is on its way to "+to+". If it does not arrive, look in the spam folder and the mail server's log.", err)
}
