package demo

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/settingsview"
)

// Guide says whom to sign in as.
const Guide = `  ada@example.org  an administrator, with the most to see
  cy@example.org   a member
  di@example.org   an auditor
`

// story returns what happened beside everyday work, by how many days ago.
func story(t *team) map[int]func() {
	var ada, bo, cy, di, eli, fay *person
	var cloud, code, names, money, wages, social, status, packages, desk, shipping events.AccountID
	return map[int]func(){
		firstDay: func() {
			ada = t.joins("Ada")
			ada.switchesOn(settingsview.EnableSharing)
			cloud = ada.adds(nimbus, "root@example.org", "Infrastructure")
			code = ada.adds(forge, "release-bot", "Infrastructure")
		},
		40: func() {
			bo, cy = t.joins("Bo"), t.joins("Cy")
			ada.shares(cloud, forGood, bo)
			ada.shares(code, forGood, bo, cy)
		},
		39: func() {
			status = bo.adds(beacon, "on-call", "Operations")
			bo.shares(status, forGood, ada, cy)
			ada.adds(postbox, "ada@example.org", "")
		},
		37: func() {
			eli = t.joins("Eli")
			shipping = eli.adds(kite, "shipping@example.org", "")
			eli.adds(easel, "eli@example.org", "")
			ada.shares(code, forGood, eli)
		},
		35: func() {
			money = ada.adds(bank, "treasurer", "Finance")
			wages = ada.adds(payroll, "accounts@example.org", "Finance")
		},
		33: func() {
			desk = cy.adds(lifebuoy, "support@example.org", "Customers")
			cy.shares(desk, forGood, eli)
			packages = bo.adds(crate, "publisher", "Operations")
		},
		30: func() {
			names = ada.adds(domains, "hostmaster", "Infrastructure")
			ada.shares(cloud, 5*day, eli)
		},
		27: func() {
			ada.switchesOn(settingsview.EnableAllUsersSharing)
			social = cy.adds(chatter, "@example", "Customers")
			cy.sharesWithAll(social)
		},
		24: func() { eli.triesForCode(cloud) }, // the share has expired
		22: func() { ada.promotes(bo); bo.issuesToken("Release script") },
		20: func() { di = t.joins("Di"); ada.makesAuditor(di) },
		17: func() { ada.isGuessedAt("203.0.113.66", 4) },
		15: func() { eli.triesForCode(money); eli.triesToPromote(eli) },
		12: func() { eli.exports(shipping); eli.transfers(shipping, ada) },
		11: func() { ada.revokes(code, eli); ada.deletes(eli) },
		10: func() { ada.rotates(code); ada.rotates(cloud) },
		6: func() {
			fay = t.joins("Fay")
			cy.shares(desk, forGood, fay)
			ada.shares(shipping, forGood, fay)
			ada.issuesToken("Browser extension")
		},
		4: func() { cy.isGuessedAt(cy.caller.Client.Address, 1); ada.shares(wages, 14*day, di) },
		2: func() { bo.shares(packages, 30*day, cy) },
		0: func() {
			ada.shares(names, 7*day, bo)
			bo.getsCode(names)
			fay.triesForCode(cloud)
			cy.getsCode(desk)
			bo.shares(status, 3*day, fay)
			fay.getsCode(status)
		},
	}
}
