package state

import (
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/projections/vaultview"
)

// addition is an [AddAccounts] being decided. It remembers what the state does
// not show yet.
type addition struct {
	m     Moment
	owner events.UserID

	nextAccount events.AccountID
	nextGroup   events.GroupID
	accounts    map[events.AccountID]bool
	groups      map[events.GroupID]bool
	groupNamed  map[string]events.GroupID
	decided     []events.Event
}

func newAddition(m Moment, owner events.UserID, c AddAccounts) *addition {
	a := &addition{
		m: m, owner: owner, nextAccount: m.Vault.NextAccountID(), nextGroup: m.Vault.NextGroupID(),
		accounts: map[events.AccountID]bool{}, groups: map[events.GroupID]bool{}, groupNamed: map[string]events.GroupID{},
	}
	for _, group := range m.Vault.Groups(owner) {
		a.groups[group.ID], a.groupNamed[group.Name] = true, group.ID
	}
	for _, group := range c.Groups {
		a.nextGroup = max(a.nextGroup, group.ID+1)
	}
	for _, account := range c.Accounts {
		a.nextAccount = max(a.nextAccount, account.ID+1)
	}
	return a
}

func (a *addition) addGroup(group NewGroup) (events.GroupID, error) {
	if group.ID == 0 {
		group.ID, a.nextGroup = a.nextGroup, a.nextGroup+1
	}
	if _, exists := a.m.Vault.Group(group.ID); exists || a.groups[group.ID] {
		return 0, ErrIDTaken
	}
	a.groups[group.ID], a.groupNamed[group.Name] = true, group.ID
	a.decided = append(a.decided, events.GroupCreated{User: a.owner, Group: group.ID, Sealed: events.Seal(group.GroupDetails)})
	return group.ID, nil
}

func (a *addition) addAccount(account NewAccount) (events.AccountID, error) {
	if account.ID == 0 {
		account.ID, a.nextAccount = a.nextAccount, a.nextAccount+1
	}
	if _, exists := a.m.Vault.Get(account.ID); exists || a.accounts[account.ID] {
		return 0, ErrIDTaken
	}
	group, err := a.groupOf(account)
	if err != nil {
		return 0, err
	}
	icon, _ := a.m.Icons.Named(account.Icon)
	a.accounts[account.ID] = true
	a.decided = append(a.decided, events.AccountCreated{
		Account: account.ID, Owner: a.owner, Group: group, Icon: icon.ID, Sealed: events.Seal(account.details()),
	})
	return account.ID, nil
}

// groupOf takes another app's name for a group as it is, only cut to length.
func (a *addition) groupOf(account NewAccount) (events.GroupID, error) {
	if account.Group != 0 {
		if !a.groups[account.Group] {
			return 0, ErrUnknownGroup
		}
		return account.Group, nil
	}
	name := otp.ShortName(account.GroupName, vaultview.MaxGroupName)
	if name == "" || strings.EqualFold(name, vaultview.AllGroupName) {
		return 0, nil
	}
	if id, exists := a.groupNamed[name]; exists {
		return id, nil
	}
	return a.addGroup(NewGroup{GroupDetails: events.GroupDetails{Name: name}})
}
