package contract_test

import "maps"

// The pages about 2FA accounts join the matrix. A bulk action takes anyone, and
// passes over what is not theirs, so for those it is discretion that is tested.
func init() {
	maps.Copy(pages, map[string]call{
		"codes": {who: users}, "codes.view_group": {who: users, body: "group=0"}, "codes.manage": {who: users}, "codes.order": {who: users, body: "up={account}"},
		"codes.reveal": {who: viewers}, "codes.renew": {who: users, body: thatAccount},
		"codes.move": {who: users, body: thatAccount}, "codes.delete": {who: users, body: thatAccount}, "codes.export": {who: users, body: thatAccount + "&format=json"},
		"codes.import": {who: users}, "codes.import.preview": {who: users}, "codes.import.save": {who: users},
		"codes.add": {who: users}, "codes.add.typed": {who: users}, "codes.add.scanned": {who: users, upload: "qrcode"},
		"codes.edit": {who: viewers}, "codes.edit.save": {who: owner},
		"codes.qrcode": {who: owner}, "codes.qrcode.reveal": {who: owner, body: "key=1"}, "codes.log": {who: owner},
		"codes.shares": {who: owner}, "codes.shares.grant": {who: owner, body: "everyone=1&confirmed=1"},
		"codes.shares.revoke": {who: owner, user: "{recipient}"}, "codes.shares.revoke_all": {who: owner}, "codes.transfer": {who: owner},
		"groups": {who: users}, "groups.create": {who: users}, "groups.order": {who: users, body: "up={group}"},
		"groups.rename": {who: owner}, "groups.delete": {who: owner},
	})
}
