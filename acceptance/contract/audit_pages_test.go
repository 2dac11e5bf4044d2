package contract_test

import "maps"

func init() {
	maps.Copy(pages, map[string]call{
		"audit": {who: auditors}, "audit.csv": {who: auditors}, "audit.live": {who: auditors}, "audit.past": {who: auditors, query: "at=1"},
		"audit.leavers": {who: auditors}, "audit.leaver": {who: auditors},
		"audit.proof": {who: auditors}, "audit.verify": {who: auditors},
		"audit.checkpoint": {who: auditors}, "audit.key": {who: auditors}, "audit.export": {who: auditors},
		"me.activity": {who: users}, "me.activity.csv": {who: users},
	})
}
