package web

import (
	"slices"

	"github.com/twofold/twofold/services/vault"
)

var codeLogPage = page[codeLogView]("codes/log.html")

const (
	shownCodeUses   = 1000
	codeUsesPerPage = 50
)

type codeLogView struct {
	Account shownAccount
	Uses    []codeUseRow
	Pager   pager
	// Cut is whether there may be older uses than those counted.
	Cut bool
}

type codeUseRow struct {
	// Name is empty for someone who has been deleted.
	Name, Email, Address string
	At                   moment
}

func (p *CodePages) codeLog(v *visit, account shownAccount) error {
	uses, err := p.vault.CodeLog(v.Context(), v.Caller, account.ID, vault.CodeLogFilter{Limit: shownCodeUses})
	if err != nil {
		return err
	}
	slices.Reverse(uses)
	view := codeLogView{Account: account, Pager: v.pager(len(uses), codeUsesPerPage), Cut: len(uses) == shownCodeUses}
	for _, use := range uses[view.Pager.skipped:view.Pager.Last] {
		view.Uses = append(view.Uses, codeUseRow{use.Requester.Name, use.Requester.Email, use.Address, v.moment(use.At)})
	}
	return codeLogPage.show(v, view)
}
