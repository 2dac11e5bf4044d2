package vault_test

import (
	"strings"
	"testing"

	"github.com/twofold/twofold/platform/otp"
)

func TestGroupNames(t *testing.T) {
	all := startTeam(t)
	for _, name := range []string{"Bo's work_2-é", "仕事", "हिन्दी", "می\u200cروم", strings.Repeat("я", 32)} {
		all.bo.Post(groups, fields{"name": name}).Want(201).Has("[show_in_chips,twofaccounts_count]", "[false,0]")
	}
	for _, name := range []any{nil, "All", "仕事", "a.b", "a&b", "<b>", strings.Repeat("я", 33), 7} {
		all.bo.Post(groups, fields{"name": name}).Refuses("name")
		all.bo.Put(groups+"/1", fields{"name": name}).Refuses("name")
	}
	all.bo.Put(groups+"/2", fields{"name": "仕事", "show_in_chips": true}).Want(200).Has("show_in_chips", "true")
	all.cy.Post(groups, fields{"name": "仕事"}).Want(201)
	all.NeverStoredPlain("仕事")
}

func TestGroupsArePrivateAndAllIsFixed(t *testing.T) {
	all := startTeam(t)
	_, work := addGroup(all.bo, "Work")
	mine := add(all.ada, nil)
	for path, status := range map[string]int{work: 403, groups + "/0": 403, groups + "/-1": 404, groups + "/x": 404, groups + "/9": 404} {
		all.ada.Put(path, fields{"name": "Mine"}).Want(status)
		all.ada.Post(path+"/assign", fields{"ids": []account{mine}}).Want(status)
		all.ada.Delete(path).Want(status)
		if path == groups+"/0" {
			status = 200
		}
		all.ada.Get(path).Want(status)
		all.ada.Get(path + "/twofaccounts").Want(status)
	}
	all.ada.Post(groups+"/reorder", fields{"orderedIds": []int{1}}).Want(403)
	all.ada.Get(groups).Has("@this", `[{"id":0,"name":"All","show_in_chips":null,"twofaccounts_count":1}]`)
}

func TestEachUserFilesAnAccountForThemselves(t *testing.T) {
	all := startTeam(t)
	work, workPath := addGroup(all.bo, "Work")
	_, homePath := addGroup(all.bo, "Home")
	_, lentPath := addGroup(all.cy, "Lent")
	shared := add(all.bo, fields{"group_id": work})
	assign := fields{"ids": []account{shared, 99}}

	all.cy.Post(lentPath+"/assign", assign).Want(403)
	share(all.bo, shared, all.cy).Want(201)
	all.cy.Post(lentPath+"/assign", fields{"ids": "1"}).Refuses("ids")
	all.cy.Post(lentPath+"/assign", fields{"ids": []any{1, "x"}}).Refuses("ids.1")
	all.cy.Post(lentPath+"/assign", assign).Want(200).Has("twofaccounts_count", "1")
	all.bo.Get(workPath+"/twofaccounts").Has("#.group_id", "[1]")
	all.bo.Get(homePath+"/twofaccounts").Has("@this", "[]")
	all.bo.Patch(accounts+"/withdraw?ids=1", nil).Has("message", `"accounts withdrawn"`)
	all.bo.Get(workPath).Has("twofaccounts_count", "0")
	all.cy.Get(accounts).Has("#.group_id", "[3]")

	all.bo.Post(homePath+"/assign", assign).Want(200)
	all.bo.Post(groups+"/reorder", fields{"orderedIds": []int{0, 2}}).Has("orderedIds", "[2,1]")
	all.Restart()
	all.bo.Get(groups).Has("#.[name,twofaccounts_count]", `[["All",1],["Home",1],["Work",0]]`)
	all.bo.Put(shared.path(""), form(nil)).Has("group_id", "null")
	transfer(all.bo, shared, all.cy).Want(200)
	all.cy.Get(accounts).Has("#.group_id", "[3]")
}

func TestWhereANewAccountGoes(t *testing.T) {
	all := startTeam(t)
	work, workPath := addGroup(all.bo, "Work")
	others, _ := addGroup(all.cy, "Other")
	lands := func(group any, want string) {
		t.Helper()
		all.bo.Post(accounts, form(fields{"group_id": group})).Want(201).Has("group_id", want)
		all.bo.Post(accounts, fields{"uri": rfcAccount(otp.TOTP).URI(), "group_id": group}).Want(201).Has("group_id", want)
	}
	lands(nil, "null")
	all.bo.Prefer("defaultGroup", -1)
	all.bo.Prefer("activeGroup", -2)
	lands(nil, "null")
	all.bo.Prefer("activeGroup", work)
	lands(nil, "1")
	all.bo.Prefer("defaultGroup", work)
	lands(nil, "1")
	lands(0, "null")
	lands(others, "null")

	all.bo.Delete(workPath).Want(204)
	all.bo.Get("/api/v1/user").Has("preferences.[defaultGroup,activeGroup]", "[0,0]")
	all.bo.Get(accounts).Has("#", "12").Has("#(group_id>0)#", "[]")
}
