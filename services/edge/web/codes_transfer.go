package web

import (
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/sharing"
)

var transferPage = page[transferView]("codes/transfer.html")

type transferView struct {
	Account     shownAccount
	People      []string
	AskPassword bool
	Form        form
}

func (p *CodePages) showTransfer(v *visit, account shownAccount, f form) error {
	people, err := p.people(v, account)
	if err != nil {
		return err
	}
	hasPassword, err := state.Query(v.Context(), p.state, v.Caller, func(m state.Moment) (bool, error) { return m.AsksPassword(), nil })
	if err != nil {
		return err
	}
	return transferPage.showAs(v, f.status(), transferView{account, people, hasPassword, f})
}

func (p *CodePages) transfer(v *visit, account shownAccount) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	person, err := p.person(v, account, f)
	if err == nil {
		err = p.sharing.Transfer(v.Context(), v.Caller, account.ID, person.ID, f.verbatim("confirm_password"))
	}
	if err != nil {
		return v.again(f, blame("confirm_password", sharing.ErrWrongPassword, err), func(v *visit, f form) error { return p.showTransfer(v, account, f) })
	}
	return v.done(home, person.Name+" now owns "+account.Label()+".")
}
