package web_test

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

const auditedAccount = "/api/v1/twofaccounts/1"

// auditedTeam is Ada, the administrator, and Bo, who shares his one account with Cy.
type auditedTeam struct {
	*twofoldtest.Server
	ada, bo, cy *apiclient.Person
}

func startAudited(t *testing.T, service string) auditedTeam {
	t.Parallel()
	server := twofoldtest.Start(t)
	team := auditedTeam{server, server.Register("Ada"), server.Register("Bo"), server.Register("Cy")}
	team.ada.Set("enableSharing", true)
	team.addAccount(service)
	team.bo.Post(auditedAccount+"/shares", apiclient.Fields{"user_ids": []int64{team.cy.ID}}).Want(201)
	team.cy.Get(auditedAccount + "/otp").Want(200)
	return team
}

func (team auditedTeam) addAccount(service string) {
	team.bo.Post("/api/v1/twofaccounts", apiclient.Fields{"service": service, "account": "ops", "otp_type": "totp", "secret": "JBSWY3DPEHPK3PXP"}).Want(201)
}

var auditPaths = []string{
	"/audit", "/audit?account=1", "/audit?person=2", "/audit/time-travel", "/audit/time-travel?at=1",
	"/audit/leavers", "/audit/leavers/2", "/audit/leavers/3", "/settings/activity",
}

func TestHistoryNamesAnAccountOnlyToThoseWhoMayUseIt(t *testing.T) {
	team := startAudited(t, "Nimbus")
	for _, path := range append(auditPaths, "/audit/csv", "/settings/activity/csv", "/settings/activity?account=1") {
		openPage(team.ada.Client, path).is(200, path).hides("Nimbus")
	}
	openPage(team.ada.Client, "/audit").shows("Cy got a code for Bo's account #1.")
	openPage(team.ada.Client, "/settings/activity").hides("got a code")
	openPage(team.bo.Client, "/settings/activity").shows("Cy got a code for Nimbus (ops).").hides(`href="/audit`, "Ada")
	openPage(team.cy.Client, "/settings/activity").shows("Nimbus")
	team.bo.Delete(fmt.Sprint(auditedAccount, "/shares/", team.cy.ID))
	openPage(team.cy.Client, "/settings/activity").shows("account #1").hides("Nimbus")

	openPage(team.cy.Client, "/audit").is(http.StatusForbidden, "/audit")
	openPage(team.ada.Client, "/audit").shows("Cy was refused an action (page.audit). Refused", "1 refused or failed")
}

func TestMarkupInHistoryStaysText(t *testing.T) {
	team := startAudited(t, markup)
	team.ada.Patch(team.bo.Path("/auditor"), apiclient.Fields{"is_auditor": true}).Want(200)
	team.ada.Set("restrictRule", "<i id=x>")
	team.bo.Put("/user", apiclient.Fields{"name": markup, "email": team.bo.Email, "password": team.bo.Password}).Want(200)
	for _, path := range auditPaths {
		openPage(team.bo.Client, path).is(200, path).shows(markup).lacksTag("<i id")
	}
	typed := url.QueryEscape(markup + "?")
	for _, path := range []string{"/audit?person=", "/audit?type=", "/audit?since=", "/audit?user=", "/audit/time-travel?at=", "/audit/leavers?q="} {
		openPage(team.bo.Client, path+typed).lacksTag("<i id")
	}
}

func (p shownPage) lacksTag(start string) {
	p.browser.T.Helper()
	if strings.Contains(string(p.Body), start) {
		p.browser.T.Errorf("%s holds %s as markup", p.path, start)
	}
}

func TestTheTimelineIsFilteredByItsAddress(t *testing.T) {
	team := startAudited(t, "Nimbus")
	for _, who := range []string{"cy", " CY ", team.cy.Email, "3", "#3", "user #3"} {
		openPage(team.ada.Client, "/audit?person="+url.QueryEscape(who)).shows("History of Cy", "Cy registered.").hides("Bo registered").holds("Person", "Cy")
	}
	openPage(team.ada.Client, "/audit?person=Zed").blames("Person", "Nobody").holds("Person", "Zed")
	openPage(team.ada.Client, "/audit?person=example.org").blames("Person", "3 people match")
	openPage(team.ada.Client, "/audit?account=x").blames("Account", "account's ID")
	openPage(team.ada.Client, "/audit?since=2030-02-02&until=2030-01-01").blames("To", "earlier")
	openPage(team.ada.Client, "/audit?after=x").is(422, "/audit?after=x").shows("event's ID")
	openPage(team.ada.Client, "/audit?until=2001-01-01").shows("No events match", "0 events")
	openPage(team.ada.Client, "/audit?since=2001-01-01T23:00&until=2001-01-03T01:00").shows("0 events in 3 days")
	openPage(team.ada.Client, "/audit?since=2999-01-01").shows("No events match").hides("0 events")

	for option := range openPage(team.ada.Client, "/audit").control("Action").ChildNodes() {
		path := "/audit?type=" + url.QueryEscape(attribute(option, "value"))
		openPage(team.ada.Client, path).is(200, path)
	}
	shares := openPage(team.ada.Client, "/audit").follow("Bo's account #1").shows("History of Account #1", "4 events in 42 days")
	rows, err := csv.NewReader(strings.NewReader(string(shares.follow("Download as CSV").Body))).ReadAll()
	if err != nil || len(rows) != 5 || rows[1][4] != "Cy got a code for Bo's account #1." {
		t.Errorf("the CSV holds %q (%v)", rows, err)
	}
}

func TestLongListsInHistoryArePaged(t *testing.T) {
	team := startAudited(t, "Nimbus")
	visits := slices.Repeat([]events.Event{events.SignedOut{User: 2}}, 70)
	if err := team.Writer.Run(t.Context(), state.Operator, writer.Record(visits)); err != nil {
		t.Fatal(err)
	}
	newest := openPage(team.ada.Client, "/audit?person=Bo&type=user.signed_out")
	for want, page := range map[int]shownPage{50: newest, 20: newest.follow("Older").hides("data-live")} {
		if got := strings.Count(wordsIn(page.root), "Bo signed out."); got != want {
			t.Errorf("%s has %d rows, want %d", page.path, got, want)
		}
	}
	for range 54 {
		team.addAccount("Another")
	}
	openPage(team.ada.Client, "/audit/time-travel").shows("The first 20 of 55").hides("Account #21").
		follow("Show all").shows("1–50 of 55").follow("Next").shows("Account #55").hides("Account #50")
	openPage(team.ada.Client, "/audit/time-travel?person=Cy").shows("Account #1").hides("Account #2")
	openPage(team.ada.Client, "/audit/leavers/2").shows("Secrets to rotate55", "1–50 of 55").follow("Next").shows("Account #55")
}

func TestTimeTravelShowsThenAndWhatHasChanged(t *testing.T) {
	team := startAudited(t, "Nimbus")
	team.ada.Prefer("timezone", "Asia/Tokyo")
	tokyo, _ := time.LoadLocation("Asia/Tokyo")
	then := team.Clock.Now().Add(time.Minute).In(tokyo).Format("2006-01-02T15:04")
	team.Clock.Advance(5 * time.Minute)
	team.ada.Patch(team.bo.Path("/promote"), apiclient.Fields{"is_admin": true}).Want(200)
	team.ada.Set("disableRegistration", true)
	team.ada.Delete(team.cy.Path("")).Want(204)
	team.addAccount("Later")

	openPage(team.ada.Client, "/audit/time-travel?at="+then).holds("Moment", then).hides(team.cy.Email).shows(
		"JST", "3 users", "Deleted since, and erased", "Account #1Bouser #3",
		"Bo was a member, and is now an administrator.", "user #3 has been deleted.", "“Disable registration” was off, and is now on.",
		"Account #1: user #3 lost access.", "Account #2 is new, and belongs to Bo.",
	).follow("timeline").shows("Ada promoted Bo").hides("registered.")
	openPage(team.ada.Client, "/audit/time-travel?at=0").shows("before anything was recorded")
	openPage(team.ada.Client, "/audit/time-travel?at=soon").blames("Moment", "date or time").holds("Moment", "soon")
}

func TestTheLeaverReportOutlivesTheLeaver(t *testing.T) {
	team := startAudited(t, "Nimbus")
	openPage(team.ada.Client, "/audit/leavers?q=cy").follow("Report on Cy").shows("Still a user", "1 code", "End their access")
	team.ada.Delete(team.cy.Path("")).Want(204)
	openPage(team.ada.Client, "/audit/leavers?q=user+%233").follow("Report on user #3").shows("name erased", "1 code", "Access ended").hides("Cy")
	openPage(team.ada.Client, "/audit/leavers/2").shows("The secret", "Rotate the secret")
	openPage(team.ada.Client, "/audit/leavers/1").shows("Nothing to rotate")
	openPage(team.ada.Client, "/audit/leavers/99").is(404, "/audit/leavers/99")
}

func TestProofIsDownloadedAsTheAPIGivesIt(t *testing.T) {
	team := startAudited(t, "Nimbus")
	page := openPage(team.ada.Client, "/audit/verification")
	for words, route := range map[string]string{"the key": "key", "a checkpoint": "checkpoint", "the export": "export"} {
		got, want := page.follow("Download "+words), team.ada.Get("/api/v1/history/"+route).Want(200)
		if string(got.Body) != string(want.Body) || !strings.HasPrefix(got.Header.Get("Content-Disposition"), "attachment") {
			t.Errorf("%s is %.100q, as %q", words, got.Body, got.Header.Get("Content-Disposition"))
		}
	}
}

func TestAShareEndsInTheReadersTimeZone(t *testing.T) {
	team := startAudited(t, "Nimbus")
	team.ada.Prefer("timezone", "Asia/Tokyo")
	team.bo.Prefer("timezone", "America/New_York")
	team.bo.Post(auditedAccount+"/shares", apiclient.Fields{"user_ids": []int64{team.ada.ID, team.cy.ID}, "expires_at": "2099-01-31T17:00:00Z"}).Want(201)
	openPage(team.ada.Client, "/audit").shows("with Ada until 1 Feb 2099 02:00 JST.", "with Cy last until 1 Feb 2099 02:00 JST.").hides("UTC")
	openPage(team.bo.Client, "/settings/activity").shows("until 31 Jan 2099 12:00 EST.")
	openPage(team.ada.Client, "/audit/csv").shows("until 31 Jan 2099 17:00 UTC.")
}

func TestALogThatFailsItsCheckIsSaidSo(t *testing.T) {
	team := startAudited(t, "Nimbus")
	// check waits for the verdict of a check that began after prepare.
	check := func(verdict string, prepare func()) shownPage {
		for deadline := time.Now().Add(time.Minute); ; {
			prepare()
			page := postForm(team.ada.Client, "/audit/verification", nil)
			if strings.Contains(wordsIn(page.root), verdict) || time.Now().After(deadline) {
				return page.shows(verdict)
			}
		}
	}
	check("The log is intact", team.Settle).hides("failed its check")
	check("The log failed its check.", func() {
		if err := team.Storage.Witness.Note(eventlog.Link{Position: 500}); err != nil {
			t.Fatal(err)
		}
	}).shows("this node has seen position 500", "twofold audit verify").hides("intact")
	openPage(team.ada.Client, "/audit").shows("The log failed its check just now.", "Cy got a code").hides("Verified").
		follow("See what is wrong").shows("position 500")
}
