package web

import (
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

var (
	groupsPage      = page[groupsView]("codes/groups.html")
	renameGroupPage = page[form]("codes/rename_group.html")
)

type groupsView struct {
	Groups []vault.Group
	Form   form
}

// ownGroups leaves out the group of all accounts.
func (p *CodePages) ownGroups(v *visit) ([]vault.Group, error) {
	groups, err := p.vault.Groups(v.Context(), v.Caller)
	return slices.DeleteFunc(groups, func(group vault.Group) bool { return group.ID == 0 }), err
}

func groupChoices(groups []vault.Group) []choice {
	choices := []choice{{"0", "No group"}}
	for _, group := range groups {
		choices = append(choices, choice{digitsOf(group.ID), group.Name})
	}
	return choices
}

func (p *CodePages) showGroups(v *visit, f form) error {
	groups, err := p.ownGroups(v)
	if err != nil {
		return err
	}
	return groupsPage.showAs(v, f.status(), groupsView{groups, f})
}

func (p *CodePages) createGroup(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	group, err := p.vault.CreateGroup(v.Context(), v.Caller, events.GroupDetails{Name: f.Text("name")})
	if err != nil {
		return v.again(f, err, p.showGroups)
	}
	return v.done(groupsPath, "Created the group "+group.Name+".")
}

func (p *CodePages) orderGroups(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	groups, err := p.ownGroups(v)
	if err != nil {
		return err
	}
	var order []events.GroupID
	for _, group := range groups {
		order = append(order, group.ID)
	}
	order, _ = shifted(order, f)
	if _, err := p.vault.ReorderGroups(v.Context(), v.Caller, order); err != nil {
		return v.refused(groupsPath, err)
	}
	return v.redirect(groupsPath)
}

func (p *CodePages) withGroup(handle func(*visit, vault.Group) error) handler {
	return func(v *visit) error {
		group, err := p.vault.Group(v.Context(), v.Caller, route.ID[events.GroupID](v.Request, "group"))
		if err != nil {
			return err
		}
		if group.ID == 0 {
			return vault.ErrAllGroup
		}
		return handle(v, group)
	}
}

func editGroup(v *visit, group vault.Group) error {
	return renameGroupPage.show(v, newForm("", "name", group.Name))
}

func (p *CodePages) renameGroup(v *visit, group vault.Group) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	group.Name = f.Text("name")
	if _, err := p.vault.UpdateGroup(v.Context(), v.Caller, group.ID, group.GroupDetails); err != nil {
		return v.again(f, err, func(v *visit, f form) error { return renameGroupPage.showAs(v, f.status(), f) })
	}
	return v.done(groupsPath, "The group is renamed.")
}

func askToDeleteGroup(v *visit, group vault.Group) error {
	return v.confirm(confirmation{
		Question: "Delete the group “" + group.Name + "”?", Button: "Delete group", Back: groupsPath,
		Consequences: []string{"It has " + count(group.Accounts, "account") + ". No account is deleted with it."},
	})
}

func (p *CodePages) deleteGroup(v *visit, group vault.Group) error {
	return v.finish(groupsPath, "Deleted the group "+group.Name+".", p.vault.DeleteGroup(v.Context(), v.Caller, group.ID))
}
