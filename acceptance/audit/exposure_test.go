package audit_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/twofold/twofold/internal/apiclient"
)

func TestTheLeaverReportOutlastsTheLeaver(t *testing.T) {
	all := startTeam(t)
	ada, bo, cy := all.ada, all.bo, all.cy
	used, unused, forAll := addAccount(ada.Client, "Used"), addAccount(ada.Client, "Unused"), addAccount(cy.Client, "For all")
	given, private := addAccount(bo.Client, "Given"), addAccount(ada.Client, "Private")
	addAccount(bo.Client, "Kept")
	share(ada, used, bo.ID)
	share(ada, unused, bo.ID)
	share(ada, private, cy.ID)
	cy.Post(forAll+"/shares/all", nil).Want(201)
	bo.Patch(given+"/owner", apiclient.Fields{"new_owner_id": cy.ID, "confirm_password": bo.Password}).Want(200)

	bo.Get(used + "/otp").Want(200)
	all.Clock.Advance(time.Minute)
	bo.Get(used + "/otp").Want(200)
	last := strconv.Quote(all.Clock.Now().Format(time.RFC3339))
	all.Clock.Advance(time.Minute)
	ada.Get(used + "/otp").Want(200)
	bo.Get(private + "/otp").Want(403)
	ada.Delete(unused + "/shares").Want(204)
	ada.Put(unused, apiclient.Fields{
		"service": "Unused", "account": "ops", "icon": nil, "otp_type": "totp", "secret": "GEZDGNBVGY3TQOJQ", "digits": 6, "algorithm": "sha1", "period": 30,
	}).Want(200)

	report := func() apiclient.Reply {
		return ada.Get("/api/v1/history/exposure/2").Want(200).
			Has("accounts.#.account", "[1,2,3,4,6]").Has("accounts.#.owner", "[1,1,3,3,2]").
			Has("accounts.#.could_see", "[true,true,true,true,true]").Has("accounts.#.codes_seen", "[2,0,0,0,0]").
			Has("accounts.#.secret_seen", "[false,false,false,true,true]").Has("accounts.#.rotated", "[false,true,false,false,false]").
			Has("accounts.0.last_seen_at", last).Has("accounts.1.last_seen_at", "null")
	}
	report().Has("accounts.#.can_see", "[true,false,true,false,true]")
	ada.Delete(bo.Path("")).Want(204)
	all.Restart()
	report().Has("accounts.#.can_see", "[false,false,false,false,false]").Has("accounts.#.deleted", "[false,false,false,false,true]")
	ada.Get("/api/v1/history/exposure/99").Want(404)
}

func TestAShareThatWasNeverInForceExposesNothing(t *testing.T) {
	all := startTeam(t)
	expiry := all.Clock.Now().Add(time.Minute).Format(time.RFC3339)
	all.bo.Post(addAccount(all.bo.Client, "Expired")+"/shares/all", apiclient.Fields{"expires_at": expiry}).Want(201)
	all.bo.Post(addAccount(all.bo.Client, "Asleep")+"/shares/all", nil).Want(201)
	all.Clock.Advance(time.Minute)
	all.ada.Set("enableSharing", false)
	all.Register("Di")
	all.ada.Get("/api/v1/history/exposure/4").Has("accounts", "[]")
	all.ada.Set("enableSharing", true)
	all.ada.Set("enableSharing", false)
	all.ada.Get("/api/v1/history/exposure/4").Has("accounts.#.account", "[2]")
	all.ada.Get("/api/v1/history/exposure/3").Has("accounts.#.account", "[1,2]")
}

func TestANewOwnerHasSeenTheSecretOnlyOnceTheyLook(t *testing.T) {
	all := startTeam(t)
	account := addAccount(all.bo.Client, "Given")
	all.bo.Patch(account+"/owner", apiclient.Fields{"new_owner_id": all.cy.ID, "confirm_password": all.bo.Password}).Want(200)
	all.ada.Get("/api/v1/history/exposure/3").Has("accounts.#.secret_seen", "[false]")
	all.cy.Get(account + "/qrcode").Want(200)
	all.ada.Get("/api/v1/history/exposure/3").Has("accounts.#.secret_seen", "[true]").Has("accounts.0.codes_seen", "0")
}
