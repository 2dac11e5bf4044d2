package audit_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/fx"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/projections/history"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/audit"
)

func TestSentencesReadNaturally(t *testing.T) {
	all := startTeam(t)
	di := all.ada.Create("Di", false)
	all.ada.NewToken()
	all.ada.Prefer("theme", "dark")
	all.ada.Patch("/user/password", apiclient.Fields{"currentPassword": all.ada.Password, "password": "a newer password", "password_confirmation": "a newer password"}).Want(200)
	makeAuditor(all.ada, all.ada, true)
	all.ada.Delete(di.Path("")).Want(204)
	all.ada.Delete(all.cy.Path("")).Want(204)
	reads(all.ada, "/history/timeline?type=user.registered,user.promoted,user.deleted,token.*,password.*,preference.*,auditor.*",
		"Ada registered.", "Ada became the first administrator.", "Bo registered.", "User #3 registered.", "Ada created user #4.",
		"Ada created an access token.", "Ada changed one of their preferences.", "Ada changed their password.",
		"Ada made themselves an auditor.", "Ada deleted user #4.", "Ada deleted user #3.")
}

func TestAnAccountIsNamedOnlyToThoseWhoMaySeeItNow(t *testing.T) {
	all := startTeam(t)
	account := addAccount(all.bo.Client, "Forge")
	share(all.bo, account, all.ada.ID, all.cy.ID)
	all.cy.Get(account + "/otp").Want(200)
	const path = "/history/timeline?type=code.revealed,share.granted"
	reads(all.ada, path, "Bo shared Forge (ops) with Ada and Cy.", "Cy got a code for Forge (ops).")

	all.bo.Delete(account + "/shares/1").Want(204)
	all.bo.Patch(account+"/owner", apiclient.Fields{"new_owner_id": all.cy.ID, "confirm_password": all.bo.Password}).Want(200)
	reads(all.ada, path, "Bo shared their account #1 with Ada and Cy.", "Cy got a code for Bo's account #1.")
	all.ada.Get("/api/v1"+path).Has("events.1.parts", `[{"text":"Cy","user":3},{"text":" got a code for "},{"text":"Bo's account #1","account":1},{"text":"."}]`)
}

func TestALongListIsCutShort(t *testing.T) {
	all := startTeam(t)
	accounts := make([]events.AccountID, 1500)
	for i := range accounts {
		accounts[i] = events.AccountID(i + 1)
	}
	all.record(events.CodeRevealed{Accounts: accounts})
	reads(all.ada, "/history/timeline?account=1500", "The operator got a code for account #1, account #2, account #3 and 1,497 more accounts.")
}

func TestAnAddressIsForAuditorsAndItsOwnerUntilErased(t *testing.T) {
	all := startTeam(t)
	account := addAccount(all.bo.Client, "Forge")
	share(all.bo, account, all.cy.ID)
	all.cy.Get(account + "/otp").Want(200)
	const reveal, address = "/timeline?type=code.revealed", "events.0.client.address"
	all.ada.Get("/api/v1/history"+reveal).Has(address, `"127.0.0.1"`)
	all.cy.Get("/api/v1/user"+reveal).Has(address, `"127.0.0.1"`)
	all.bo.Get("/api/v1/user"+reveal).Has("events.#", "1").Lacks(address)
	if body := all.ada.Get("/api/v1/events").Body; bytes.Contains(body, []byte("127.0.0.1")) {
		t.Errorf("an address is among the public events: %s", body)
	}
	all.ada.Delete(all.cy.Path("")).Want(204)
	all.ada.Get("/api/v1/history"+reveal).Has("events.#", "1").Lacks(address)
}

func TestWhatThePagesAreBuiltOn(t *testing.T) {
	var service *audit.Service
	var inspector *audit.Inspector
	all := startTeam(t, twofoldtest.Wiring(fx.Populate(&service, &inspector)))
	ctx, first := t.Context(), len(all.Events())
	then, err := service.StateAt(ctx, state.Operator, audit.Point{})
	if err != nil {
		t.Fatal(err)
	}
	all.Clock.Advance(48 * time.Hour)
	all.record(events.UserPromoted{User: 2}, events.UserDeleted{User: 3}, events.SharingToggled{})
	all.record(slices.Repeat([]events.Event{events.UserVisited{User: 1}}, audit.MaxLimit)...)

	days, err := service.Activity(ctx, state.Operator, history.Filter{}, 4, time.UTC)
	var counts []int
	for _, day := range days {
		counts = append(counts, day.Events)
	}
	if want := []int{0, first, 0, 3 + audit.MaxLimit}; err != nil || !slices.Equal(counts, want) {
		t.Errorf("counted %v (%v), want %v", counts, err, want)
	}

	changes, err := service.ChangesSince(ctx, state.Operator, then)
	if u := changes.Users; err != nil || len(u) != 2 || u[0].Then.Admin || !u[0].Now.Admin || u[1].Then.ID != 3 || u[1].Now != nil {
		t.Errorf("users changed as %+v (%v), want Bo promoted and Cy gone", u, err)
	}
	if s := changes.Settings; len(s) != 1 || s[0].Now.Key != "enableSharing" {
		t.Errorf("settings changed as %+v, want enableSharing alone", s)
	}

	var table bytes.Buffer
	err = service.WriteCSV(ctx, state.Operator, audit.Everything, history.Filter{Limit: 1}, &table)
	if rows, want := strings.Count(table.String(), "\n"), 1+len(all.Events()); err != nil || rows != want {
		t.Errorf("the CSV has %d rows (%v), want %d", rows, err, want)
	}

	// A daily check may be under way, and may have begun before the last commit.
	var checked audit.Inspection
	for err == nil && checked.Fault == "" && checked.Position < all.Storage.Log.Known() {
		checked, err = inspector.Inspect(ctx, state.Operator)
	}
	if err != nil || checked.Events != len(all.Events()) || !checked.At.Equal(all.Clock.Now()) {
		t.Errorf("the inspection is %+v (%v), want every event checked just now", checked, err)
	}
}
