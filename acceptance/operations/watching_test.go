package operations_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/eventlog"
	"github.com/twofold/twofold/platform/mail/mailtest"
)

func TestMetrics(t *testing.T) {
	t.Parallel()
	inbox := mailtest.Start(t, mailtest.Options{})
	inbox.Reject(451, "try later")
	hook := httptest.NewServer(http.NotFoundHandler())
	defer hook.Close()
	server := twofoldtest.Start(t, mailTo(inbox), with("METRICS_LISTEN", "127.0.0.1:0", "WEBHOOK_ALLOW_PRIVATE", "true"))
	address := regexp.MustCompile(`url=(\S+)/metrics`).FindStringSubmatch(server.Logged())[1]
	scraper := apiclient.New(t, func() string { return address })

	ada := server.Register("Ada")
	ada.Post("/api/v1/webhooks", apiclient.Fields{"url": hook.URL}).Want(201)
	server.Post("/user/password/lost", apiclient.Fields{"email": ada.Email}).Want(200)
	ada.Get("/api/v1/users/1").Want(200)
	ada.Get("/api/v1/users/987654").Want(404)
	server.Get("/up").Want(200)
	server.Get("/metrics").Want(404)
	scraper.Get("/up").Want(404)
	wantError(t, server.Storage.Log.Append(t.Context(), eventlog.Draft{Position: 1}), eventlog.ErrConflict.Error())

	var scraped string
	for _, line := range []string{
		`twofold_requests_total{route="users.show",status="200"} 1`,
		`twofold_requests_total{route="users.show",status="404"} 1`,
		`twofold_request_duration_seconds_count{route="users.show"} 2`,
		`twofold_append_conflicts_total 1`,
		`twofold_mail_failures_total 1`, `twofold_mail_waiting 1`, `twofold_webhook_failures 1`,
		`twofold_projection_lag{projection="history"} 0`, `twofold_projection_stuck{projection="feed"} 0`,
	} {
		await.Until(t, "the metrics have "+line, func() bool {
			scraped = string(scraper.Get("/metrics").Want(200).Body)
			return strings.Contains(scraped, "\n"+line+"\n")
		})
	}
	await.Until(t, "every commit is timed", func() bool {
		return strings.Contains(string(scraper.Get("/metrics").Body), fmt.Sprintln("twofold_append_duration_seconds_count", server.Storage.Log.Known()))
	})
	for _, text := range []string{"health.up", "/api/", "example.org", "127.0.0.1"} {
		if strings.Contains(scraped, text) {
			t.Errorf("the metrics hold %q", text)
		}
	}
	refusesToStart(t, twofoldtest.New(t, with("METRICS_LISTEN", strings.TrimPrefix(address, "http://"))), "METRICS_LISTEN")
}

func TestRequestIDs(t *testing.T) {
	t.Parallel()
	const header, fromProxy = "X-Request-Id", "6f1c2a9e-1b7d-4c55-9d0e-3a8b5c7d9e21"
	server := twofoldtest.Start(t)
	ada := server.Register("Ada")
	idFor := func(sent string) string {
		return ada.With(header, sent).Get("/api/v1/users/987654321?q=hush").Want(404).Header.Get(header)
	}
	ids := []string{idFor(""), idFor("a message for ada@example.org"), idFor(fromProxy)}
	if len(ids[0]) != 16 || len(ids[1]) != 16 || ids[0] == ids[1] || ids[2] != fromProxy {
		t.Fatalf("the IDs are %q", ids)
	}
	if id := server.Get("/up").Header.Get(header); id != "" {
		t.Errorf("/up got the ID %s", id)
	}
	server.Stop()
	for _, id := range ids {
		if !strings.Contains(server.Logged(), "request="+id+" route=users.show status=404") {
			t.Errorf("the request %s is not logged", id)
		}
	}
	server.NeverStoredPlain("/users/987654321", "q=hush", ada.Email, "health.up")
}
