package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/imports"
	"github.com/twofold/twofold/services/vault"
)

var addAccountPage = page[addAccountView]("codes/add.html")

const scanFormID = "scan"

type addAccountView struct {
	Scan  form
	Typed accountForm
}

// showAdd shows both ways to add an account. If one was refused, that is f.
func (p *CodePages) showAdd(v *visit, f form) (err error) {
	group := events.GroupID(preferences.DefaultGroup.Of(v.me.Preferences))
	if group == followViewedGroup {
		group = v.viewedGroup()
	}
	if _, err := p.vault.Group(v.Context(), v.Caller, group); err != nil {
		group = 0 // it is a built-in one, or is gone
	}
	view := addAccountView{Scan: newForm(scanFormID, "group_id", digitsOf(group))}
	typed := filledAccountForm(otp.Account{Type: otp.TOTP, Algorithm: otp.SHA1}, group, "")
	if f.id == scanFormID {
		view.Scan = f
	} else if f.refusal != nil {
		typed = f
	}
	if view.Typed, err = p.accountForm(v, typed); err != nil {
		return err
	}
	return addAccountPage.showAs(v, f.status(), view)
}

func (p *CodePages) addTyped(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	fields, problems, err := p.readAccountFields(v, f)
	if err != nil {
		return err
	}
	// The vault would make one up, which no service knows.
	if fields.Secret == "" {
		problems.Add("secret", "Type the key that the service shows beside its QR code.")
	}
	typed := vault.Form{Fields: fields, Group: new(numberIn[events.GroupID](f.Text("group_id")))}
	if problems != nil {
		return v.again(f, cmp.Or(problems.Merge(p.vault.CheckCreate(v.Context(), v.Caller, typed)), problems.Err()), p.showAdd)
	}
	if err := p.add(v, typed); err != nil {
		return v.again(f, err, p.showAdd)
	}
	return nil
}

// addScanned takes a link or a picture of one. What holds several accounts goes on
// to the preview of an import.
func (p *CodePages) addScanned(v *visit) error {
	f, err := v.readForm(scanFormID)
	if err != nil {
		return err
	}
	source, err := v.uploaded("qrcode")
	if err != nil {
		return err
	}
	culprit, text := "uri", f.Text("uri")
	if source != nil {
		culprit = "qrcode"
		text, err = p.vault.DecodeQRCode(v.Context(), v.Caller, source)
	} else if source = []byte(text); text == "" {
		err = refusal.Field("uri", "Paste a link, or choose a picture of a QR code.")
	}
	if err != nil {
		return v.again(f, about(culprit, err), p.showAdd)
	}
	file, _ := p.imports.Read(v.Context(), v.Caller, source, "") // adding says what is wrong with a link
	if len(file.Entries) > 1 || (len(file.Entries) == 1 && strings.HasPrefix(strings.ToLower(text), "otpauth-migration:")) {
		return p.previewImport(v, file)
	}
	if err = p.refuseOwned(v, file); err == nil {
		err = p.add(v, vault.Form{URI: text, Group: new(numberIn[events.GroupID](f.Text("group_id")))})
	}
	if err != nil {
		return v.again(f, about(culprit, err), p.showAdd)
	}
	return nil
}

// refuseOwned keeps a code that is scanned twice from becoming two accounts.
func (p *CodePages) refuseOwned(v *visit, file imports.File) error {
	preview, err := p.imports.Preview(v.Context(), v.Caller, file)
	if err == nil && len(preview.Items) == 1 && preview.Items[0].Status == imports.Owned {
		return refusal.Newf(refusal.Rejected, "You have %s already.", preview.Items[0].Label())
	}
	return err
}

// add leads to the new account, whose first code the service is waiting for.
func (p *CodePages) add(v *visit, f vault.Form) error {
	account, err := p.vault.Create(v.Context(), v.Caller, f, vault.Reveal{})
	if err != nil {
		return err
	}
	group := v.viewedGroup()
	if !slices.Contains(groupsShowing(account), group) {
		group = account.Group
	}
	return v.done(withQuery(home, "group", digitsOf(group))+"#account-"+digitsOf(account.ID), "Added "+v.codeRow(account).Label()+".")
}
