package migration

import (
	"fmt"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/iconstore"
	"github.com/twofold/twofold/platform/picture"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/state"
)

func byKey[T any](rows []T, keyOf func(T) int64) map[int64][]T {
	grouped := map[int64][]T{}
	for _, row := range rows {
		grouped[keyOf(row)] = append(grouped[keyOf(row)], row)
	}
	return grouped
}

func (p *planner) planVaults() error {
	groups := byKey(p.source.Groups, func(group twofauth.Group) int64 { return group.Owner })
	accounts := byKey(p.source.Accounts, func(account twofauth.Account) int64 { return account.Owner })
	files := map[string][]byte{}
	for _, icon := range p.source.Icons {
		files[icon.Name] = icon.Content
	}
	for _, user := range p.source.Users {
		command := state.AddAccounts{Owner: events.UserID(user.ID)}
		for _, group := range groups[user.ID] {
			details := events.GroupDetails{Name: group.Name, ShowInChips: group.ShowInChips}
			command.Groups = append(command.Groups, state.NewGroup{ID: events.GroupID(group.ID), GroupDetails: details})
		}
		icons := p.planIcons(accounts[user.ID], files)
		for _, account := range accounts[user.ID] {
			command.Accounts = append(command.Accounts, state.NewAccount{ID: events.AccountID(account.ID), OTP: account.OTP, URI: account.URI, Icon: icons[account.Icon]})
		}
		_, decided, err := command.Decide(p.m)
		if err != nil {
			return fmt.Errorf("%s: %w", ofUser("the accounts", user.ID), err)
		}
		p.add(decided...)
	}
	p.Report.Moved.Accounts, p.Report.Moved.Groups = len(p.source.Accounts), len(p.source.Groups)
	return nil
}

// planIcons gives one owner their own copy of each icon that their accounts show,
// so that it is erased with them. It maps the old names to the new.
func (p *planner) planIcons(accounts []twofauth.Account, files map[string][]byte) map[string]string {
	renamed := map[string]string{}
	for _, account := range accounts {
		if account.Icon == "" || renamed[account.Icon] != "" {
			continue
		}
		image, err := picture.Clean(files[account.Icon])
		if err != nil {
			p.Report.leave(fmt.Sprintf("the icon of account %d", account.ID), err.Error())
			continue
		}
		id, file := p.m.Icons.Next(), iconstore.Describe(iconstore.NewName(image.Extension), image.Data)
		p.add(events.IconStored{Icon: id, Uploader: events.UserID(account.Owner), Size: len(image.Data), Sealed: events.Seal(file)})
		p.pictures[id], renamed[account.Icon] = image.Data, file.Name
		p.Report.Moved.Icons++
	}
	return renamed
}
