package web

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

// shownAccount is the account that a page is about.
type shownAccount struct {
	codeRow
	// Path starts the paths of the account's pages.
	Path   string
	stored vault.Account
}

// Tabs links the account's pages, of which current is the last part of a path.
func (a shownAccount) Tabs(current string) (tabs []tab) {
	for _, t := range []tab{{Path: "edit", Label: "Details"}, {Path: "sharing", Label: "Sharing"}, {Path: "log", Label: "Who used it"}, {Path: "qrcode", Label: "QR code"}} {
		tabs = append(tabs, tab{a.Path + "/" + t.Path, t.Label, t.Path == current})
	}
	return tabs
}

func (p *CodePages) withAccount(handle func(*visit, shownAccount) error) handler {
	return func(v *visit) error {
		account, err := p.vault.Show(v.Context(), v.Caller, route.ID[events.AccountID](v.Request, "account"), vault.Reveal{})
		if err != nil {
			return err
		}
		return handle(v, shownAccount{v.codeRow(account), "/account/" + digitsOf(account.ID), account})
	}
}

func (p *CodePages) withOwnAccount(handle func(*visit, shownAccount) error) handler {
	return p.withAccount(func(v *visit, account shownAccount) error {
		if account.Borrowed {
			return state.ErrNotOwner
		}
		return handle(v, account)
	})
}
