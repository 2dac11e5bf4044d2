package mail_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/await"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/system"
)

const (
	latestRelease = "/system/latestRelease"
	week          = 7 * 24 * time.Hour
)

// outside is a proxy that counts what it is asked for, forwards nothing, and
// answers as the release server.
type outside struct {
	url string

	mu     sync.Mutex
	asked  []string
	status int
	body   string
}

func startOutside(t *testing.T) *outside {
	x := &outside{status: http.StatusOK, body: `{"tag_name":"v1.10.0"}`}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		x.mu.Lock()
		defer x.mu.Unlock()
		x.asked = append(x.asked, r.Host)
		w.WriteHeader(x.status)
		_, _ = io.WriteString(w, x.body)
	}))
	t.Cleanup(server.Close)
	x.url = server.URL
	return x
}

func (x *outside) asProxy(s *twofoldtest.Server) { s.Env["PROXY_FOR_OUTGOING_REQUESTS"] = x.url }

func (x *outside) answer(status int, body string) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.status, x.body = status, body
}

func (x *outside) hosts() []string {
	x.mu.Lock()
	defer x.mu.Unlock()
	return slices.Clone(x.asked)
}

var releasesByProxy = twofoldtest.Env("RELEASE_URL", "http://releases.invalid/latest")

func TestCheckingForAReleaseOnDemand(t *testing.T) {
	github := startOutside(t)
	o := openOffice(t, github.asProxy, releasesByProxy)
	o.bo.Get(latestRelease).Want(http.StatusForbidden)
	for _, c := range []struct {
		status               int
		body                 string
		want, stored, reason string
	}{
		{200, `{"tag_name":"v1.0.0"}`, "false", "false", ""},
		{200, `[{"tag_name":"v1.9.0"},{"tag_name":"v1.10.0"},{"tag_name":"v2.0.0-rc.1"}]`, `"v1.10.0"`, `"v1.10.0"`, ""},
		{404, `{"message":"Not Found"}`, "null", `"v1.10.0"`, "404"},
		{429, ``, "null", `"v1.10.0"`, "rate limit"},
		{200, `<html>`, "null", `"v1.10.0"`, "neither a release"},
		{200, `{"tag_name":"v3.0.0","prerelease":true}`, "false", "false", ""},
		{200, `{"tag_name":"v0.9.0"}`, "false", "false", ""},
	} {
		github.answer(c.status, c.body)
		o.ada.Get(latestRelease).Want(http.StatusOK).Has("newRelease", c.want).Says(c.reason)
		o.ada.Get("/api/v1/settings/latestRelease").Has("value", c.stored)
	}
	o.ada.Get("/api/v1/settings/lastRadarScan").Has("value", fmt.Sprint(o.Clock.Now().Unix()))
	if hosts := github.hosts(); len(hosts) != 7 || hosts[0] != "releases.invalid" {
		t.Errorf("the proxy was asked for %v", hosts)
	}
}

func TestTheWeeklyCheckIsMadeOnce(t *testing.T) {
	github := startOutside(t)
	var service *system.Service
	o := openOffice(t, github.asProxy, releasesByProxy, twofoldtest.Wiring(fx.Populate(&service)))
	// Nodes share nothing but the stores, so rivals in one process stand in for them.
	asked := func(want int) {
		t.Helper()
		var nodes sync.WaitGroup
		for range 4 {
			nodes.Go(func() {
				if err := service.CheckIfDue(t.Context()); err != nil {
					t.Error(err)
				}
			})
		}
		if nodes.Wait(); len(github.hosts()) != want {
			t.Fatalf("asked %d times, want %d", len(github.hosts()), want)
		}
	}
	awaitResult := func(problem bool) {
		t.Helper()
		await.Until(t, "the check is over", func() bool {
			known, err := service.Release(t.Context(), state.System)
			if problem {
				return err == nil && known.Problem != ""
			}
			return err == nil && known.Problem == "" && o.Clock.Since(known.CheckedAt) < time.Hour
		})
	}
	asked(0)
	o.ada.Set("checkForUpdate", true)
	await.Until(t, "the server asks by itself", func() bool {
		o.Clock.Advance(time.Second)
		return len(github.hosts()) > 0
	})
	awaitResult(false)
	o.ada.Get("/api/v1/settings/latestRelease").Has("value", `"v1.10.0"`)
	o.Restart()
	o.later(week - time.Hour)
	asked(1)

	github.answer(http.StatusBadGateway, "")
	o.later(time.Hour)
	must(t, service.CheckIfDue(t.Context()))
	awaitResult(true)
	o.Restart()
	o.later(23 * time.Hour)
	asked(2)

	github.answer(http.StatusOK, `{"tag_name":"v1.11.0"}`)
	o.later(time.Hour)
	must(t, service.CheckIfDue(t.Context()))
	awaitResult(false)
	asked(3)
	o.ada.Set("checkForUpdate", false)
	o.later(2 * week)
	asked(3)
}

func TestOnlyAdminsHearOfAReleaseAndOnlyUntilTheyRunIt(t *testing.T) {
	var service *system.Service
	o := openOffice(t, twofoldtest.Wiring(fx.Populate(&service)))
	shown := func(p *apiclient.Person, want string) {
		t.Helper()
		caller := state.Caller{Actor: events.UserID(p.ID).Actor(), SignIn: state.SignIn{Method: events.ByPassword}}
		if got, err := service.NewerRelease(t.Context(), caller); err != nil || got != want {
			t.Errorf("%s is shown %q (%v), want %q", p.Name, got, err, want)
		}
	}
	o.ada.Set("latestRelease", "v1.1.0")
	shown(o.ada, "v1.1.0")
	shown(o.bo, "")
	o.ada.Set("latestRelease", "v1.0.0")
	shown(o.ada, "")
}
