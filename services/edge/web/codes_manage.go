package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/vault"
)

var manageCodesPage = page[manageCodesView]("codes/manage.html")

type manageCodesView struct {
	Rows   []managedCodeRow
	Groups []choice
	// Sharing is whether accounts can be shared here.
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
	view := manageCodesView{Groups: groupChoices(groups), Sharing: terms.Sharing}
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

// accountSelection is the accounts that were ticked, of which there is at least one.
type accountSelection struct {
	form
	accounts []vault.Account
	// leftOut counts those that were ticked, but are someone else's.
	leftOut int
}

func (p *CodePages) withSelection(handle func(*visit, accountSelection) error) handler {
	return func(v *visit) error {
		f, err := v.readForm("")
		if err != nil {
			return err
		}
		accounts, err := p.vault.List(v.Context(), v.Caller, vault.ListAccounts{IDs: numbersIn[events.AccountID](f.values["ids"])})
		if err != nil {
			return err
		}
		if len(accounts) == 0 {
			return v.refused(manageCodesPath, refusal.New(refusal.Rejected, "Select at least one account first."))
		}
		return handle(v, accountSelection{form: f, accounts: accounts})
	}
}

func (p *CodePages) withOwnSelection(handle func(*visit, accountSelection) error) handler {
	return p.withSelection(func(v *visit, s accountSelection) error {
		ticked := len(s.accounts)
		s.accounts = slices.DeleteFunc(s.accounts, func(account vault.Account) bool { return account.Borrowed })
		if s.leftOut = ticked - len(s.accounts); len(s.accounts) == 0 {
			return v.refused(manageCodesPath, refusal.New(refusal.Rejected, "Only its owner can export or delete an account that is shared with you."))
		}
		return handle(v, s)
	})
}

// label names the one account, or counts them.
func (s accountSelection) label(v *visit) string {
	if len(s.accounts) == 1 {
		return v.codeRow(s.accounts[0]).Label()
	}
	return count(len(s.accounts), "account")
}

func (s accountSelection) leftOutNote() string {
	if s.leftOut == 0 {
		return ""
	}
	return "This leaves out " + count(s.leftOut, "account") + " that someone shares with you."
}

func (p *CodePages) move(v *visit, s accountSelection) error {
	back := cmp.Or(localPath(s.Text("back")), manageCodesPath)
	id := numberIn[events.GroupID](s.Text("group_id"))
	if id == 0 {
		return v.finish(back, "Took "+s.label(v)+" out of any group.", p.vault.Withdraw(v.Context(), v.Caller, accountIDs(s.accounts)))
	}
	group, err := p.vault.Assign(v.Context(), v.Caller, id, accountIDs(s.accounts))
	return v.finish(back, "Moved "+s.label(v)+" to "+group.Name+".", err)
}

func (p *CodePages) deleteMany(v *visit, s accountSelection) error {
	if s.On("confirmed") {
		return v.finish(home, "Deleted "+s.label(v)+".", p.vault.Delete(v.Context(), v.Caller, accountIDs(s.accounts)...))
	}
	const namedAtMost = 10
	question := confirmation{
		Question: "Delete " + s.label(v) + "?", Button: "Delete for good", Back: manageCodesPath, Carried: url.Values{"confirmed": {"1"}},
		Consequences: []string{"A deleted secret cannot be brought back. Turn 2FA off at the service first, or make sure that you have another way in."},
	}
	var names []string
	for _, account := range s.accounts {
		question.Carried.Add("ids", digitsOf(account.ID))
		names = append(names, v.codeRow(account).Label())
	}
	if len(names) > namedAtMost {
		names = append(names[:namedAtMost], "and "+count(len(names)-namedAtMost, "other"))
	}
	if len(names) > 1 {
		question.Consequences = slices.Insert(question.Consequences, 0, strings.Join(names, ", ")+".")
	}
	if slices.ContainsFunc(s.accounts, func(a vault.Account) bool { return a.Shared || a.SharedWithAll }) {
		question.Consequences = append(question.Consequences, "The people you share with lose these codes too.")
	}
	if note := s.leftOutNote(); note != "" {
		question.Consequences = append(question.Consequences, note)
	}
	return v.confirm(question)
}
