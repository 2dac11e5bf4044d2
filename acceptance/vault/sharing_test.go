package vault_test

import (
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
)

func TestARecipientGetsCodesAndNothingMore(t *testing.T) {
	all := startTeam(t)
	shared := add(all.bo, nil)
	share(all.bo, shared, all.cy).Want(201)

	all.cy.Get(shared.path("?withSecret=1")).Want(200).Lacks("secret").Lacks("is_shared").Has("[is_borrowed,borrowed_by]", `[true,"Bo"]`)
	all.cy.Get(shared.path("/otp")).Want(200)
	all.cy.Get(accounts+"/count").Has("@this", `{"owned":0,"shared":1,"total":1}`)
	all.ada.Get(shared.path("")).Want(403)
	all.ada.Get(shared.path("/otp")).Want(403).Has("message", `"forbidden"`)
	for _, other := range []*apiclient.Person{all.cy, all.ada} {
		for _, reply := range []apiclient.Reply{
			other.Put(shared.path(""), form(nil)), other.Delete(shared.path("")), other.Get(shared.path("/qrcode")),
			other.Get(accounts + "/export?ids=1"), other.Get(shared.path("/otp-logs")), other.Get(shared.path("/shares")),
			other.Get(shared.path("/recipients")), share(other, shared, other), other.Post(shared.path("/shares/all"), nil),
			other.Delete(shared.path("/shares")), other.Delete(shared.path("/shares/3")), transfer(other, shared, other),
		} {
			reply.Want(403).Has("message", `"forbidden"`)
		}
	}
}

func TestSharingAnswersAs2FAuthDoes(t *testing.T) {
	start := time.Date(2026, time.January, 15, 10, 30, 0, 0, time.UTC)
	all := startTeam(t, func(s *twofoldtest.Server) { s.Clock = clockwork.NewFakeClockAt(start) })
	all.bo.Prefer("timezone", "Europe/Paris")
	shared := add(all.bo, nil)
	shares := shared.path("/shares")

	all.bo.Get(shares).Has("@this", `{"twofaccount_id":1,"is_shared_with_all":false,"specific_users":[]}`)
	all.bo.Post(shares, fields{"user_id": 3}).Want(201).Has("specific_users",
		`[{"id":3,"name":"Cy","is_shared_with":true,"is_shared_since":"Thu, Jan 15, 2026 11:30 AM","is_shared_since_iso":"2026-01-15T10:30:00Z"}]`)
	share(all.bo, shared, all.cy).Want(200)
	share(all.bo, shared).Refuses("user_ids")
	all.bo.Post(shares, fields{"user_ids": []int{1, 9, 1}}).Refuses("user_ids.1", "user_ids.2")
	share(all.bo, shared, all.ada, all.bo).Want(422).Says(`"reason":{"user_ids":`)
	all.bo.Get(shared.path("/recipients")).Has("#.[name,is_shared_with]", `[["Ada",false],["Cy",true]]`).Lacks("0.email")
	for search, want := range map[string]string{"D": "[1]", "CY@example.org": "[3]", "y@example.org": "[]", "example": "[]", "bo": "[]", "": "[]"} {
		all.bo.Get(shared.path("/recipients?filter[nameOrEmail]="+search)).Has("#.id", want)
	}
	share(all.bo, shared, all.ada).Want(201).Has("specific_users.#.id", "[1]")
	all.bo.Delete(shares + "/9").Want(404)
	all.bo.Delete(shares + "/all").Want(404)

	for _, expiry := range []any{"tomorrow", 7, "2026-01-15T10:30:00Z", "0001-01-01T00:00:00Z", "9999-12-31T23:00:00-05:00"} {
		all.bo.Post(shares, fields{"user_id": 3, "expires_at": expiry}).Refuses("expires_at")
		all.bo.Post(shares+"/all", fields{"expires_at": expiry}).Refuses("expires_at")
	}
	all.bo.Post(shares, fields{"user_id": 3, "expires_at": "2026-02-01T01:00:00+01:00"}).Want(200).Has("specific_users.0.expires_at", `"2026-02-01T00:00:00Z"`)
	const withAll = `{"twofaccount_id":1,"is_shared_with_all":true,"expires_at":"2026-03-01T00:00:00Z"}`
	all.bo.Post(shares+"/all", fields{"expires_at": "2026-03-01T00:00:00Z"}).Want(201).Has("@this", withAll)
	all.bo.Get(shares).Has("@this", withAll)
	share(all.bo, shared, all.cy).Want(409).Has("message", `"conflict"`)

	all.ada.Set("enableAllUsersSharingScope", false)
	all.bo.Post(shares+"/all", nil).Want(403).Has("@this", `{"message":"All Users sharing scope is disabled"}`)
	all.ada.Set("enableSharing", false)
	for _, reply := range []apiclient.Reply{all.bo.Get(shares), share(all.bo, shared), transfer(all.bo, shared, all.cy), all.cy.Get(shared.path("/otp"))} {
		reply.Want(403).Has("@this", `{"message":"Sharing feature is disabled"}`)
	}
	all.bo.Get(account(9).path("/shares")).Want(404)
}

func TestATransferTakesThePasswordSixTimesAMinute(t *testing.T) {
	all := startTeam(t)
	gift := add(all.bo, nil)
	all.bo.Patch(gift.path("/owner"), fields{"new_owner_id": 9}).Refuses("confirm_password", "new_owner_id")
	transfer(all.bo, gift, all.bo).Refuses("new_owner_id")
	for range 6 {
		all.bo.Patch(gift.path("/owner"), fields{"new_owner_id": 3, "confirm_password": "guess"}).Want(401).Has("@this", `{"message":"unauthorized"}`)
	}
	told := transfer(all.bo, gift, all.cy).Want(429).Header
	if told.Get("Retry-After") != "60" || told.Get("X-RateLimit-Limit") != "6" || told.Get("X-RateLimit-Remaining") != "0" {
		t.Errorf("the headers are %v", told)
	}
	all.Clock.Advance(time.Minute)
	transfer(all.bo, gift, all.cy).Want(200).Has("@this", `{"twofaccount_id":1,"owner_id":3}`)
	all.bo.Get(gift.path("")).Want(403)
}
