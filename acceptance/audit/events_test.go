package audit_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

func TestHistoryIsForAdministratorsAndAuditors(t *testing.T) {
	all := startTeam(t)
	paths := []string{"/events", "/history/timeline", "/history/state?at=1", "/history/exposure/1", "/history/checkpoint", "/history/key", "/history/export"}
	for _, path := range append(paths, "/events/stream", "/history/timeline/stream", "/history/exposure/99") {
		all.Get("/api/v1" + path).Want(401)
		all.bo.Get("/api/v1" + path).Want(403)
	}
	makeAuditor(all.ada, all.bo, true)
	for _, path := range paths {
		all.bo.Get("/api/v1" + path).Want(200)
	}
}

func TestPagesCoverEveryEventOnceInEitherOrder(t *testing.T) {
	all := startTeam(t)
	var want []string
	for _, recorded := range all.Events() {
		want = append(want, recorded.ID.String())
	}
	for _, order := range []string{"asc", "desc"} {
		var got []string
		for after, more := "", true; more; more = after != "" {
			page := all.ada.Get("/api/v1/events?limit=2&order=" + order + "&after=" + after).Want(200)
			got, after = append(got, texts(page.At("events.#.id"))...), page.At("next").String()
		}
		if !slices.Equal(got, want) {
			t.Errorf("order=%s gave %v, want %v", order, got, want)
		}
		slices.Reverse(want)
	}
	all.ada.Get(fmt.Sprintf("/api/v1/events?limit=%d", len(want))).Has("next", "null")
}

func TestFilters(t *testing.T) {
	all := startTeam(t)
	all.Clock.Advance(time.Minute)
	then := all.Clock.Now().Format(time.RFC3339)
	all.ada.Patch(all.bo.Path("/promote"), apiclient.Fields{"is_admin": true}).Want(200)
	all.Clock.Advance(time.Minute)
	all.bo.Patch(all.cy.Path("/promote"), apiclient.Fields{"is_admin": true}).Want(200)
	for query, users := range map[string]string{
		"type=twofold.user.promoted":                  "[1,2,3]",
		"type=user.promoted,user.registered&user=2":   "[2,2]",
		"type=user.promoted&type=user.demoted&user=2": "[2]",
		"type=user.pro*&actor=user/2":                 "[3]",
		"type=user.promoted&actor=1":                  "[1,2]",
		"type=user.promoted&person=2":                 "[2,3]",
		"type=user.promoted&since=" + then:            "[2,3]",
		"type=user.promoted&until=" + then:            "[1,2]",
		"since=" + then + "&until=" + then:            "[2]",
		"until=0001-01-01T00:00:00Z":                  "[]",
		"actor=operator":                              "[]",
		"account=9223372036854775807":                 "[]",
	} {
		all.ada.Get("/api/v1/events?"+query).Want(200).Has("events.#.data.user", users)
	}
}

func TestABadFilterNamesItsField(t *testing.T) {
	all := startTeam(t)
	for _, query := range []string{
		"after=nonsense", "after=1-99999", "limit=0", "limit=1001", "limit=many", "order=sideways", "type=twofold.user.eaten",
		"actor=nobody", "user=0", "user=Bo", "user=1&user=2", "user=%zz", "person=-1", "account=99999999999999999999",
		"since=yesterday", "until=2030-02-30", "until=2020-01-01&since=2021-01-01",
	} {
		field, _, _ := strings.Cut(query, "=")
		for _, path := range []string{"/events", "/events/stream", "/user/events"} {
			all.ada.Get("/api/v1" + path + "?" + query).Refuses(field)
		}
	}
	all.ada.Get("/api/v1/events?since=x&limit=x").Refuses("since", "limit")
	for _, at := range []string{"soon", "-1", "999", "2030-01", "2030-13-01T00:00:00Z"} {
		all.ada.Get("/api/v1/history/state?at=" + at).Refuses("at")
	}
}

func TestAMemberSeesOnlyTheirPartOfAnothersReveal(t *testing.T) {
	all := startTeam(t)
	share(all.ada, addAccount(all.ada.Client, "Bank"), all.bo.ID, all.cy.ID)
	share(all.bo, addAccount(all.bo.Client, "Forge"), all.cy.ID)
	all.cy.Get("/api/v1/twofaccounts?withOtp=1").Want(200)

	const reveals = "/api/v1/user/events?type=code.revealed"
	all.cy.Get(reveals).Has("events.#.data.accounts", "[[1,2]]")
	all.bo.Get(reveals).Has("events.#.data.accounts", "[[2]]").Has("events.0.subject", `"account/2"`)
	all.bo.Get(reveals+"&account=1").Has("events", "[]")
	all.bo.Get("/api/v1/user/events?account=1").Has("events.#.data", `[{"account":1,"users":[2]}]`)
	all.bo.Get("/api/v1/user/events?type=user.registered").Has("events.#.data.user", "[2]")
	reads(all.bo, "/user/timeline?actor=3", "Cy got a code for Forge (ops).")
}

func TestADeletedIndexIsRebuiltWhileServing(t *testing.T) {
	all := startTeam(t)
	before := all.ada.Get("/api/v1/events").Want(200)
	if err := os.Remove(all.Data.History()); err != nil {
		t.Fatal(err)
	}
	all.ada.Get("/api/v1/events").Want(200).Has("@this", string(before.Body))
	if _, err := os.Stat(all.Data.History()); err != nil {
		t.Error(err)
	}
	makeAuditor(all.ada, all.bo, true)
	reads(all.ada, "/history/timeline?order=desc&limit=1", "Ada made Bo an auditor.")
}
