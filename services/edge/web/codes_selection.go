package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/services/vault"
)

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
