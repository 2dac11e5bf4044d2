package vaultview

import (
	"slices"

	"github.com/twofold/twofold/events"
)

// iconUse counts one owner's accounts that show an icon.
type iconUse struct {
	owner    events.UserID
	accounts int
}

// IconInUse reports whether any account shows an icon.
func (v *Vault) IconInUse(icon events.IconID) bool { return len(v.icons[icon]) > 0 }

// IconUsedByOthers reports whether an account of anyone but user shows an icon.
func (v *Vault) IconUsedByOthers(icon events.IconID, user events.UserID) bool {
	return slices.ContainsFunc(v.icons[icon], func(use iconUse) bool { return use.owner != user })
}

// countIcon adds to the uses of an account's icon, and returns the icon if that
// leaves it with none.
func (v *Vault) countIcon(account *Account, change int) (released []events.IconID) {
	if account.Icon == 0 {
		return nil
	}
	uses := v.icons[account.Icon]
	i := slices.IndexFunc(uses, func(use iconUse) bool { return use.owner == account.Owner })
	if i < 0 {
		i, uses = len(uses), append(uses, iconUse{owner: account.Owner})
	}
	if uses[i].accounts += change; uses[i].accounts == 0 {
		uses = slices.Delete(uses, i, i+1)
	}
	if len(uses) == 0 {
		delete(v.icons, account.Icon)
		return []events.IconID{account.Icon}
	}
	put(&v.icons, account.Icon, uses)
	return nil
}
