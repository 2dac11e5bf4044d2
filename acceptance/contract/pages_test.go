package contract_test

import "strings"

// pages is the matrix of the routes named "page.…". A form's route, named
// "….send", has its page's entry unless it has one of its own.
var pages = map[string]call{
	"asset": {who: everyone, name: "none.css", notFound: true},
	"start": {who: everyone}, "error": {who: everyone}, "identities": {who: everyone, notFound: true},
	"signin": {who: everyone}, "signin.password": {who: everyone}, "signin.end": {who: everyone}, "register": {who: everyone},
	"password.lost": {who: everyone}, "password.reset": {who: everyone}, "passkey.lost": {who: everyone}, "passkey.recover": {who: everyone},

	"settings": {who: users}, "me": {who: users}, "me.update": {who: users}, "me.change_password": {who: users},
	"me.delete": {who: users}, "me.sign_ins": {who: users}, "preferences": {who: users}, "preferences.save": {who: users},
	"passkeys": {who: users}, "passkeys.only": {who: users},
	"passkeys.rename": {who: users, notFound: true}, "passkeys.delete": {who: users, notFound: true}, "identities.unlink": {who: users, notFound: true},
	"tokens": {who: users}, "tokens.issue": {who: users}, "tokens.revoke": {who: owner},

	// A bulk action takes anyone, and passes over what is not theirs.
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

	"audit": {who: auditors}, "audit.csv": {who: auditors}, "audit.live": {who: auditors}, "audit.past": {who: auditors, query: "at=1"},
	"audit.leavers": {who: auditors}, "audit.leaver": {who: auditors},
	"audit.proof": {who: auditors}, "audit.verify": {who: auditors},
	"audit.checkpoint": {who: auditors}, "audit.key": {who: auditors}, "audit.export": {who: auditors},
	"me.activity": {who: users}, "me.activity.csv": {who: users},

	"admin": {who: admin}, "admin.app": {who: admin}, "admin.app.save": {who: admin}, "admin.check_release": {who: admin}, "admin.test_email": {who: admin},
	"admin.auth": {who: admin}, "admin.auth.save": {who: admin}, "admin.auth.try": {who: admin},
	"users": {who: admin}, "users.create": {who: admin}, "users.manage": {who: admin}, "users.roles": {who: admin}, "users.resend_reset": {who: admin},
	"users.reset_password": {who: admin}, "users.revoke_tokens": {who: admin}, "users.revoke_passkeys": {who: admin}, "users.delete": {who: admin},
	"integrations": {who: admin}, "webhooks.create": {who: admin}, "webhooks.ping": {who: admin}, "webhooks.delete": {who: admin},
	"consumers.create": {who: admin}, "consumers.revoke": {who: admin},
}

func callFor(routeName string) (call, bool) {
	page, isPage := strings.CutPrefix(routeName, "page.")
	if !isPage {
		entry, exists := matrix[routeName]
		return entry, exists
	}
	entry, exists := pages[page]
	if !exists {
		entry, exists = pages[strings.TrimSuffix(page, ".send")]
	}
	return entry, exists
}
