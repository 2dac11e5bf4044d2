package audit_test

import (
	"bytes"
	"testing"
	"time"
)

const denials = "/api/v1/events?type=twofold.access.denied&limit=1000"

func TestRefusalsAreRecordedWithTheirTarget(t *testing.T) {
	all := startTeam(t)
	account := addAccount(all.cy.Client, "Forge")
	all.Get("/api/v1/users").Want(401)
	all.bo.Get("/api/v1/twofaccounts/99").Want(404)
	all.bo.Get("/api/v1/events").Want(403)
	all.bo.Delete(all.cy.Path("")).Want(403)
	all.bo.Get(account + "/otp").Want(403)

	all.ada.Get(denials).Has("events.#.actor", `["user/2","user/2","user/2"]`).Has("events.0.data", `{"action":"events.list"}`).
		Has("events.1.data.user", "3").Has("events.2.data.account", "1")
	all.ada.Get("/api/v1/history/timeline?type=access.denied").Has("events.#.refused", "[true,true,true]").Says("Bo was refused access to Cy's account #1")
	all.cy.Get("/api/v1/user/timeline?type=access.denied").Has("events.#", "2").Says("Bo was refused access to Forge (ops)")
	if own := all.bo.Get("/api/v1/user/timeline?type=access.denied").Has("events.#", "3"); bytes.Contains(own.Body, []byte("Cy")) {
		t.Errorf("being refused told Bo a name: %s", own.Body)
	}
}

func TestAFloodOfRefusalsIsCountedAndHidesNoOther(t *testing.T) {
	all := startTeam(t)
	for range 50 {
		all.bo.Get("/api/v1/events").Want(403)
	}
	all.ada.Get(denials).Has("events.#", "20")
	all.bo.Get("/api/v1/history/export").Want(403)
	all.cy.Get("/api/v1/events").Want(403)
	all.ada.Get(denials).Has("events.#", "22").Has("events.20.data", `{"action":"history.export","omitted":30}`)

	for _, path := range []string{"export", "key", "checkpoint", "state", "timeline", "exposure/1"} {
		for range 20 {
			all.bo.Get("/api/v1/history/" + path).Want(403)
		}
	}
	all.ada.Get(denials+"&actor=2").Has("events.#", "100")
	all.Clock.Advance(time.Minute)
	all.bo.Get("/api/v1/events").Want(403)
	all.ada.Get(denials+"&actor=2").Has("events.#", "101").Has("events.100.data.omitted", "40")
}
