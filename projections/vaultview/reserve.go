package vaultview

import "github.com/twofold/twofold/events"

// Reserve keeps IDs up to these from being given out. Only a fold may call it.
func (v *Vault) Reserve(account events.AccountID, group events.GroupID) {
	v.lastAccount, v.lastGroup = max(v.lastAccount, account), max(v.lastGroup, group)
}
