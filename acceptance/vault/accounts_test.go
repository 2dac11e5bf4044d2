package vault_test

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/internal/apiclient"
	"github.com/twofold/twofold/internal/twofoldtest"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/state"
)

func TestAnAccountFromFieldsTakesDefaultsAndOneCommit(t *testing.T) {
	all := startTeam(t)
	before := all.bo.Get(accounts).Want(200).Has("@this", "[]").Position()

	created := all.bo.Post(accounts, fields{"otp_type": "TOTP", "account": " ops ", "secret": "eee", "id": 99}).Want(201)

	const want = `{"id":1,"group_id":null,"otp_type":"totp","account":"ops","service":null,"icon":null,"secret":"EEE=====","digits":6,"algorithm":"sha1","period":30,"counter":null}`
	if commits := created.Has("@this", want).Position() - before; commits != 1 {
		t.Errorf("took %d commits", commits)
	}
	all.Restart()
	all.bo.Get(accounts+"/1").Want(200).Has("@this", want)
	all.bo.Get(accounts + "/1?withSecret=0").Want(200).Lacks("secret")
	all.bo.Get(accounts).Want(200).Lacks("0.secret")
	all.bo.Get(accounts+"?withSecret=yes").Has("0.secret", `"EEE====="`)
	all.bo.Post(accounts, fields{"otp_type": "hotp", "account": "new"}).Want(201).Has("counter", "0").Has("period", "null").Says(`"secret":"`)
	all.bo.Post(accounts, form(fields{"service": "sTEAM", "digits": "8"})).Want(201).Has("[otp_type,service,digits]", `["steamtotp","Steam",5]`)
	all.bo.Get(accounts+"/count").Has("@this", `{"owned":3,"shared":0,"total":3}`)
}

func TestEachBadFieldIsNamed(t *testing.T) {
	all := startTeam(t)
	stored := add(all.bo, nil)
	for field, values := range map[string][]any{
		"otp_type": {nil, "motp", 3}, "account": {"", "a:b", strings.Repeat("a", 1001)}, "service": {"a:b", []int{1}},
		"secret": {nil, "AAAA BBBB", "not-base32", "18"}, "digits": {0, 4, 11, "six", 6.5}, "algorithm": {"md5", "sha3"},
		"period": {0, -1}, "counter": {-1}, "group_id": {-1, 99, "x"},
	} {
		for _, value := range values {
			all.bo.Post(accounts, form(fields{field: value})).Refuses(field)
			all.bo.Put(stored.path(""), form(fields{field: value})).Refuses(field)
		}
	}
	all.bo.Post(accounts, fields{"digits": "x"}).Refuses("account", "digits", "otp_type")
	all.bo.Put(stored.path(""), fields{}).Refuses("account", "digits", "icon", "otp_type", "secret", "service")
	for _, uri := range []any{"", 7, "https://example.org", "otpauth://totp/a", "otpauth://totp/a?secret=1!"} {
		all.bo.Post(accounts, fields{"uri": uri}).Refuses("uri")
		all.bo.Post(accounts+"/preview", fields{"uri": uri}).Refuses("uri")
	}
	all.bo.Get(accounts).Has("#", "1")
}

func TestURIsArePreviewedAndSaved(t *testing.T) {
	all := startTeam(t)
	uri := "otpauth://totp/Old:bo%3Aeu#EXT#?issuer=R%26D&secret=" + rfcSecret

	all.bo.Post(accounts+"/preview", fields{"uri": uri}).Want(200).Lacks("id").Lacks("group_id").Has("[service,account]", `["R&D","bo:eu#EXT#"]`)
	all.bo.Post(accounts+"/preview", fields{"uri": uri, "custom_otp": "steamtotp"}).Has("[otp_type,digits]", `["steamtotp",5]`)
	all.bo.Post(accounts+"/preview", fields{"uri": uri, "custom_otp": "other"}).Refuses("custom_otp")
	all.bo.Get(accounts).Has("#", "0")

	saved := account(all.bo.Post(accounts, fields{"uri": uri, "digits": 99}).Want(201).At("id").Int())
	all.bo.Put(saved.path(""), form(fields{"account": "bo:eu#EXT#"})).Want(200).Has("service", `"Forge"`)
	all.bo.Put(saved.path(""), form(fields{"account": "bo:us"})).Refuses("account")
	// A stranger gets the same answer for a right guess at the label as for a wrong one.
	all.cy.Put(saved.path(""), form(fields{"account": "bo:eu#EXT#"})).Refuses("account")
}

func TestBatchesSkipUnknownIDsAndAreAllOrNothing(t *testing.T) {
	all := startTeam(t)
	add(all.bo, nil)
	add(all.bo, nil)
	add(all.cy, nil)

	all.bo.Get(accounts+"?ids=3,2,2,99999999999999999999").Has("#.id", "[2]")
	all.bo.Get(accounts + "?ids=1,,2").Refuses("ids")
	all.bo.Delete(accounts).Refuses("ids")
	all.bo.Delete(accounts+"?ids=1"+strings.Repeat(",1", 99)).Want(400).Has("reason.#", "1").Says("99")
	all.bo.Delete(accounts + "?ids=1,3").Want(403)
	all.bo.Get(accounts).Has("#.id", "[1,2]")
	all.bo.Delete(accounts + "?ids=1" + strings.Repeat(",7", 98)).Want(204)
	all.bo.Delete(accounts + "?ids[]=2").Want(204)
	all.bo.Delete(accounts + "/2").Want(404)
	if next := add(all.bo, nil); next != 4 {
		t.Errorf("the next ID is %d", next)
	}
}

func TestEachUserHasTheirOwnOrder(t *testing.T) {
	all := startTeam(t)
	first, _, _, borrowed := add(all.bo, nil), add(all.bo, nil), add(all.bo, nil), add(all.cy, nil)
	reorder := func(ids ...int) apiclient.Reply { return all.bo.Post(accounts+"/reorder", fields{"orderedIds": ids}) }

	reorder().Refuses("orderedIds")
	reorder(4, 1).Want(403)
	share(all.cy, borrowed, all.bo).Want(201)
	share(all.bo, first, all.cy).Want(201)
	reorder(4, 3, 99, 4).Has("@this", `{"message":"order saved","orderedIds":[4,3,1,2]}`)
	reorder(2).Has("orderedIds", "[2,4,3,1]")
	all.Restart()
	all.bo.Get(accounts).Has("#.id", "[2,4,3,1]")
	all.cy.Get(accounts).Has("#.id", "[1,4]")

	all.cy.Delete(borrowed.path("/shares")).Want(204)
	share(all.cy, borrowed, all.bo).Want(201)
	all.bo.Get(accounts).Has("#.id", "[2,3,1,4]")
}

func TestOneBrokenAccountNeverFailsAList(t *testing.T) {
	all := startTeam(t)
	badSecret, badHash := rfcAccount(otp.TOTP), rfcAccount(otp.HOTP)
	badSecret.Secret, badHash.Algorithm = "18!", "md5"
	all.plant(all.bo, state.NewAccount{OTP: badSecret}, state.NewAccount{OTP: rfcAccount(otp.TOTP)}, state.NewAccount{OTP: badHash})

	got := all.recorded(func() {
		all.bo.Get(accounts+"?withOtp=1").Want(200).Has("#.id", "[1,2,3]").Has("#.otp.generated_at|#", "1").Lacks("0.otp")
		all.bo.Get(accounts+"/1/otp").Want(400).Has("message", `"not a valid base32 encoded secret"`)
		all.bo.Get(accounts+"/3/otp").Want(400).Has("message", `"invalid OTP parameters"`).Says("md5")
	})
	if want := []events.Event{events.CodeRevealed{Accounts: []events.AccountID{2}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("recorded %v, want %v", got, want)
	}
	all.bo.Get(accounts+"/export?ids=1,2,3&otpauth=1").Want(200).Has("data.#", "3")
	all.bo.Put(accounts+"/1", form(nil)).Want(200)
	all.bo.Get(accounts + "/1/otp").Want(200)
}

func TestADeletionTakesKeysAndIconsWithIt(t *testing.T) {
	all := startTeam(t)
	upload := func() string {
		svg := []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`)
		return all.bo.Upload("/api/v1/icons", "icon", svg, nil).Want(201).At("filename").String()
	}
	served := func(icon string, status int) { t.Helper(); all.Get("/storage/icons/" + icon).Want(status) }
	twice, dropped, given, kept, unattached := upload(), upload(), upload(), upload(), upload()
	one, other := add(all.bo, fields{"icon": twice}), add(all.bo, fields{"icon": twice})
	edited, gift := add(all.bo, fields{"icon": dropped}), add(all.bo, fields{"icon": given, "service": "Heirloom"})

	all.bo.Delete(one.path("")).Want(204)
	served(twice, 200)
	all.bo.Delete(other.path("")).Want(204)
	served(twice, 404)
	all.bo.Put(edited.path(""), form(fields{"icon": kept})).Want(200).Has("icon", strconv.Quote(kept))
	served(dropped, 404)

	share(all.bo, edited, all.cy).Want(201)
	share(all.bo, gift, all.ada).Want(201)
	transfer(all.bo, gift, all.cy).Want(200)
	all.ada.Delete(all.bo.Path("")).Want(204)
	all.Restart()

	served(kept, 404)
	served(unattached, 404)
	served(given, 200)
	all.cy.Get(accounts+"?withSecret=1").Has("#.[service,secret,is_shared]", `[["Heirloom","`+rfcSecret+`",true]]`)
	all.ada.Get(gift.path("/otp")).Want(200)
	for _, created := range twofoldtest.EventsOf[events.AccountCreated](all.Server) {
		if created.Erased == (account(created.Account) == gift) {
			t.Errorf("account %d: erased is %t", created.Account, created.Erased)
		}
	}
	all.NeverStoredPlain(rfcSecret, "Heirloom")
}
