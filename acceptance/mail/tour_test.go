package mail_test

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"testing"

	"go.uber.org/fx"

	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/system"
)

var pathVariable = regexp.MustCompile(`\{(\w+)(?:[^{}]|\{[^{}]*\})*\}`)

// TestATourWithDefaultSettingsAsksNothingOutside first does what would tempt the
// server to fetch something, and then calls every route that there is.
func TestATourWithDefaultSettingsAsksNothingOutside(t *testing.T) {
	proxy := startOutside(t)
	var service *system.Service
	o := openOffice(t, withoutMail, proxy.asProxy, releasesByProxy, twofoldtest.Wiring(fx.Populate(&service)))

	uri := "otpauth://totp/GitHub:ada?secret=" + secret + "&issuer=GitHub&image=" + url.QueryEscape(proxy.url+"/logo.png")
	addAccount(o.ada, "GitHub", "ops")
	o.ada.Post("/api/v1/twofaccounts/preview", fields{"uri": uri}).Want(http.StatusOK)
	o.ada.Post("/api/v1/twofaccounts", fields{"uri": uri}).Want(http.StatusCreated)
	o.later(2 * week)
	must(t, service.CheckIfDue(t.Context()))

	o.ada.HangUpOnStreams()
	tempting := fields{"service": "GitHub", "uri": uri, "payload": uri, "email": o.bo.Email, "ids": "1"}
	for _, r := range tourOrder(o.Router.Routes()) {
		path := pathVariable.ReplaceAllStringFunc(r.Path, func(variable string) string {
			examples := map[string]string{"user": fmt.Sprint(o.bo.ID), "provider": "github", "name": "sharing"}
			return cmp.Or(examples[pathVariable.FindStringSubmatch(variable)[1]], "1")
		})
		for _, accept := range []string{"application/json", "text/html"} {
			o.ada.Login().Want(http.StatusOK) // some routes sign out
			if reply := o.ada.With("Accept", accept).Do(r.Method, path, tempting); reply.Status == 0 || reply.Status == http.StatusInternalServerError {
				t.Errorf("%s %s: status %d: %s", r.Method, path, reply.Status, reply.Body)
			}
		}
	}
	o.Restart()
	if asked := proxy.hosts(); len(asked) > 0 {
		t.Fatalf("the tour asked for %v", asked)
	}

	o.ada.Login().Want(http.StatusOK)
	o.ada.Get(latestRelease).Want(http.StatusOK)
	if len(proxy.hosts()) != 1 {
		t.Error("the proxy did not see a request that was asked for, so it proves nothing")
	}
}

// tourOrder reads before it writes, and deletes last. It leaves out what is an
// administrator's request to go outside.
func tourOrder(routes []*route.Route) []*route.Route {
	routes = slices.DeleteFunc(slices.Clone(routes), func(r *route.Route) bool {
		return r.Path == latestRelease || r.Name == "page.admin.check_release"
	})
	rank := map[string]int{http.MethodGet: -1, http.MethodDelete: 1}
	slices.SortStableFunc(routes, func(a, b *route.Route) int { return cmp.Compare(rank[a.Method], rank[b.Method]) })
	return routes
}
