package web

import (
	"encoding/base64"
	"html/template"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/vault"
)

var (
	qrCodePage  = page[qrCodeView]("codes/qrcode.html")
	codeLogPage = page[codeLogView]("codes/log.html")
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

type qrCodeView struct {
	Account shownAccount
	// Picture and Secret are empty until they are asked for.
	Picture template.URL
	Secret  string
}

func offerQRCode(v *visit, account shownAccount) error {
	return qrCodePage.show(v, qrCodeView{Account: account})
}

func (p *CodePages) revealQRCode(v *visit, account shownAccount) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	if f.On("key") {
		revealed, err := p.vault.Show(v.Context(), v.Caller, account.ID, vault.Reveal{Secrets: true})
		if err != nil {
			return err
		}
		return qrCodePage.show(v, qrCodeView{Account: account, Secret: strings.TrimRight(revealed.OTP.Secret, "=")})
	}
	svg, err := p.vault.QRCode(v.Context(), v.Caller, account.ID)
	if err != nil {
		return v.refused(account.Path+"/qrcode", err)
	}
	picture := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)) //nolint:gosec // the server drew it
	return qrCodePage.show(v, qrCodeView{Account: account, Picture: picture})
}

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
