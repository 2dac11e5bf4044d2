package vault_test

import (
	"testing"
	"time"

	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestTheCodeLogTellsWhoGotWhichCode(t *testing.T) {
	all := startTeam(t)
	logged, other := add(all.bo, nil), add(all.bo, nil)
	share(all.bo, logged, all.cy, all.ada).Want(201)
	all.cy.Get(accounts + "?withOtp=1").Want(200)
	all.bo.Get(other.path("/otp")).Want(200)
	all.bo.Put(logged.path(""), form(fields{"otp_type": "hotp", "counter": 7})).Want(200)
	all.bo.Get(logged.path("/otp")).Want(200)
	transfer(all.bo, logged, all.cy).Want(200)
	all.ada.Get(logged.path("/otp")).Want(200)

	all.cy.Get(logged.path("/otp-logs")).Want(200).
		Has("0", `{"requester_name":"Cy","requester_email":"cy@example.org","owner_name":"Bo","owner_email":"bo@example.org","ip_address":"127.0.0.1","generated_at":"`+all.Clock.Now().Format("2006-01-02T15:04:05")+`.000000Z","otp_type":"totp"}`).
		Has("#.[requester_name,owner_name,otp_type,counter]", `[["Cy","Bo","totp"],["Bo","Bo","hotp",8],["Ada","Cy","hotp",9]]`)
	all.cy.Get(logged.path("/otp-logs?limit=2")).Has("#.counter", "[8,9]")
	all.cy.Get(logged.path("/otp-logs?limit=x&period=y")).Refuses("limit", "period")

	all.ada.Delete(all.bo.Path("")).Want(204)
	all.cy.Get(logged.path("/otp-logs")).Has("1.[requester_name,requester_email,owner_name,ip_address,counter]", "[null,null,null,null,8]")
}

func TestTheCodeLogLooksBackOnlySoFar(t *testing.T) {
	all := startTeam(t, twofoldtest.Env("OTP_LOG_RETENTION", "60"))
	logged := add(all.bo, nil)
	for range 3 {
		all.Clock.Advance(40 * 24 * time.Hour)
		all.bo.Get(logged.path("/otp")).Want(200)
	}
	for query, want := range map[string]string{"": "2", "?period=1": "1", "?period=9223372036854775807": "2"} {
		all.bo.Get(logged.path("/otp-logs"+query)).Want(200).Has("#", want)
	}
}
