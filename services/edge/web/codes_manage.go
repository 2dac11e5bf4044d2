package web

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/vault"
)

var manageCodesPage = page[manageCodesView]("codes/manage.html")

type manageCodesView struct {
	Rows   []managedCodeRow
	Groups []choice
	// Sharing is whether accounts can be shared here, or the user can allow it.
	Sharing bool
}

type managedCodeRow struct {
	codeRow
	Group string
}

func (p *CodePages) manage(v *visit) error {
	accounts, groups, err := p.everything(v)
	if err != nil {
		return err
	}
	if len(accounts) == 0 {
		return v.redirect(home)
	}
	terms, err := p.terms(v)
	if err != nil {
		return err
	}
	names := map[events.GroupID]string{}
	for _, group := range groups {
		names[group.ID] = group.Name
	}
	view := manageCodesView{Groups: groupChoices(groups), Sharing: terms.Sharing || v.me.Admin}
	for i, row := range v.codeRows(accounts) {
		view.Rows = append(view.Rows, managedCodeRow{row, names[accounts[i].Group]})
	}
	return manageCodesPage.show(v, view)
}

// order sorts the list, or moves one account by one place.
func (p *CodePages) order(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	accounts, err := p.vault.List(v.Context(), v.Caller, vault.ListAccounts{})
	if err != nil {
		return err
	}
	if f.On("sort") {
		sortAccounts(accounts, preferences.SortCaseSensitive.Of(v.me.Preferences))
		if f.Text("sort") == "desc" {
			slices.Reverse(accounts)
		}
		_, err := p.vault.Reorder(v.Context(), v.Caller, accountIDs(accounts))
		return v.finish(manageCodesPath, "Your accounts are sorted.", err)
	}
	order, moved := shifted(accountIDs(accounts), f)
	if _, err := p.vault.Reorder(v.Context(), v.Caller, order); err != nil {
		return v.refused(manageCodesPath, err)
	}
	return v.redirect(manageCodesPath + "#account-" + digitsOf(moved))
}

// sortAccounts sorts as a dictionary does, unless capitals are to come first.
func sortAccounts(accounts []vault.Account, capitalsFirst bool) {
	compare := strings.Compare
	if !capitalsFirst {
		compare = collate.New(language.Und, collate.IgnoreCase, collate.Numeric).CompareString
	}
	slices.SortStableFunc(accounts, func(a, b vault.Account) int {
		return cmp.Or(compare(cmp.Or(a.OTP.Service, a.OTP.Name), cmp.Or(b.OTP.Service, b.OTP.Name)), compare(a.OTP.Name, b.OTP.Name))
	})
}

func accountIDs(accounts []vault.Account) []events.AccountID {
	ids := make([]events.AccountID, len(accounts))
	for i, account := range accounts {
		ids[i] = account.ID
	}
	return ids
}

// shifted returns order with the ID in the form's "up" or "down" moved by one place.
func shifted[ID ~int64](order []ID, f form) (_ []ID, moved ID) {
	moved, step := numberIn[ID](f.Text("down")), 1
	if f.On("up") {
		moved, step = numberIn[ID](f.Text("up")), -1
	}
	if from := slices.Index(order, moved); from >= 0 && from+step >= 0 && from+step < len(order) {
		order[from], order[from+step] = order[from+step], order[from]
	}
	return order, moved
}
