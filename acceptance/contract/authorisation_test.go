package contract_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/services/edge/route"
)

// Each stage takes a share of the routes.
const stages = 4

func TestEveryRouteByEveryRole(t *testing.T) {
	t.Parallel()
	for share := range stages {
		t.Run(fmt.Sprint(share), func(t *testing.T) {
			t.Parallel()
			s := newStage(t)
			described := loadDescription(t, s.Client)
			for i, r := range s.Router.Routes() {
				if i%stages == share {
					t.Run(r.Name, func(t *testing.T) { s.walk(t, r, described) })
				}
			}
		})
	}
}

func (s *stage) walk(t *testing.T, r *route.Route, described description) {
	entry, exists := callFor(r.Name)
	if !exists {
		t.Fatalf("%s %s has no entry in the matrix: say who may call it", r.Method, r.Path)
	}
	// The settings form, sent empty, switches these off.
	s.Operator().In(t).Set("enableSharing", true)
	s.Operator().In(t).Set("enableAllUsersSharingScope", true)
	c := s.newCast(t, r.Path)
	c.names["name"], c.names["user"] = entry.name, cmp.Or(c.fill(t, entry.user), c.names["user"])
	// Those who must be refused go first, while there is still something to refuse.
	for _, allowed := range []bool{false, true} {
		for caller := anonymous; caller <= owner; caller <<= 1 {
			if (entry.who&caller != 0) != allowed {
				continue
			}
			reply := c.send(t, caller, r, entry)
			if problem := judge(r, entry, allowed, reply); problem != "" {
				t.Errorf("%s: %s: %d %s %.300s", roleNames[caller], problem, reply.Status, reply.Header.Get("Location"), reply.Body)
			}
			c.checkDiscretion(t, caller, reply)
			described.check(t, r, reply)
		}
	}
}

// send uses a token where one is taken, and otherwise the cookie.
func (c cast) send(t *testing.T, caller role, r *route.Route, entry call) apiclient.Reply {
	client := c.people[caller].Client
	if r.InAPI() && caller != anonymous {
		client = client.Script()
	}
	client.HangUpOnStreams()
	c.names["password"] = c.people[caller].Password
	path, body := c.fill(t, r.Path+"?"+entry.query), []byte(c.fill(t, entry.body))
	switch {
	case entry.upload != "":
		return client.Upload(path, entry.upload, qrImage(t), nil)
	case strings.HasPrefix(r.Name, "page."):
		return client.Send(r.Method, path, "application/x-www-form-urlencoded", body)
	}
	return client.Send(r.Method, path, "application/json", body)
}

func judge(r *route.Route, entry call, allowed bool, reply apiclient.Reply) (problem string) {
	sentToSignIn := strings.HasPrefix(reply.Header.Get("Location"), "/login") && entry.who != everyone
	hidden := reply.Status == http.StatusNotFound && !entry.notFound
	refused := reply.Status == http.StatusUnauthorized || reply.Status == http.StatusForbidden || sentToSignIn || hidden
	switch {
	case reply.Status == 0 || reply.Status >= http.StatusInternalServerError:
		return "it failed"
	case !allowed && !refused:
		return "was let in"
	case !allowed && r.InAPI() && hidden:
		return "was told that something does not exist, instead of being refused"
	case allowed && r.InAPI() && reply.Status >= http.StatusMultipleChoices, allowed && refused && entry.who != everyone:
		return "was not served"
	}
	return ""
}

// checkDiscretion holds for every reply, refusals included.
func (c cast) checkDiscretion(t *testing.T, caller role, reply apiclient.Reply) {
	var private []string
	if caller != owner {
		private = append(private, secret, group)
	}
	if caller&viewers == 0 {
		private = append(private, service, label, c.code, c.names["filename"])
	}
	for _, text := range private {
		if strings.Contains(fmt.Sprint(reply.Header, string(reply.Body)), text) {
			t.Errorf("%s learns %q", roleNames[caller], text)
		}
	}
}

func TestTheMatrixNamesOnlyRoutesThatExist(t *testing.T) {
	t.Parallel()
	named := slices.Collect(maps.Keys(matrix))
	for page := range pages {
		named = append(named, "page."+page)
	}
	routes := twofoldtest.Start(t).Router.Routes()
	for _, name := range named {
		if !slices.ContainsFunc(routes, func(r *route.Route) bool { return r.Name == name }) {
			t.Errorf("there is no route %s", name)
		}
	}
}
