package web

import (
	"cmp"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/vault"
)

var editAccountPage = page[editAccountView]("codes/edit.html")

type editAccountView struct {
	Account shownAccount
	Form    accountForm
}

// edit shows no secret, so opening it reveals nothing.
func (p *CodePages) edit(v *visit, account shownAccount) error {
	return p.showEdit(v, account, filledAccountForm(account.stored.OTP, account.stored.Group, account.stored.Icon))
}

func (p *CodePages) showEdit(v *visit, account shownAccount, f form) error {
	view, err := p.accountForm(v, f)
	if err != nil {
		return err
	}
	return editAccountPage.showAs(v, f.status(), editAccountView{account, view})
}

func (p *CodePages) saveEdit(v *visit, account shownAccount) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	fields, problems, err := p.readAccountFields(v, f)
	if err != nil {
		return err
	}
	update := vault.UpdateAccount{Account: account.ID, Fields: fields, Group: numberIn[events.GroupID](f.Text("group_id"))}
	if problems != nil {
		err = cmp.Or(problems.Merge(p.vault.CheckUpdate(v.Context(), v.Caller, update)), problems.Err())
	} else {
		_, err = p.vault.Update(v.Context(), v.Caller, update)
	}
	if err != nil {
		return v.again(f, err, func(v *visit, f form) error { return p.showEdit(v, account, f) })
	}
	return v.done(account.Path+"/edit", "Your changes are saved.")
}
