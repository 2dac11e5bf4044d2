package web

import (
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/twofold/twofold/services/vault"
)

var qrCodePage = page[qrCodeView]("codes/qrcode.html")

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
