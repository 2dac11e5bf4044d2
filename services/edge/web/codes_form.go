package web

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/logos"
	"github.com/twofold/twofold/platform/otp"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/preferences"
	"github.com/twofold/twofold/services/icons"
	"github.com/twofold/twofold/services/vault"
)

// accountForm is an account's fields, as adding and editing share them.
type accountForm struct {
	form
	Groups []choice
	// Icon is the address of the icon that the form holds, if any.
	Icon string
}

func (p *CodePages) accountForm(v *visit, f form) (accountForm, error) {
	groups, err := p.ownGroups(v)
	view := accountForm{form: f, Groups: groupChoices(groups)}
	if f.On("stored_icon") {
		view.Icon = v.iconAddress(f.Text("stored_icon"))
	}
	return view, err
}

// Types lists the kinds of account.
func (accountForm) Types() []choice {
	return []choice{{string(otp.TOTP), "By time (TOTP)"}, {string(otp.HOTP), "By counter (HOTP)"}, {string(otp.Steam), "Steam"}}
}

// Algorithms lists the hash functions.
func (accountForm) Algorithms() []choice {
	return []choice{{string(otp.SHA1), "SHA-1"}, {string(otp.SHA256), "SHA-256"}, {string(otp.SHA512), "SHA-512"}}
}

// ParameterProblem reports whether a field that is usually folded away is wrong.
func (f accountForm) ParameterProblem() bool {
	return slices.ContainsFunc([]string{"otp_type", "algorithm", "digits", "period", "counter"}, func(name string) bool { return f.problems.Of(name) != "" })
}

func filledAccountForm(account otp.Account, group events.GroupID, icon string) form {
	return newForm("",
		"service", account.Service, "account", account.Name, "group_id", digitsOf(group), "stored_icon", icon,
		"otp_type", string(account.Type), "algorithm", string(account.Algorithm),
		"digits", digitsOf(cmp.Or(account.Digits, otp.DefaultDigits)), "period", digitsOf(cmp.Or(account.Period, otp.DefaultPeriod)),
		"counter", digitsOf(account.Counter), wasPrefix+"counter", digitsOf(account.Counter))
}

// readAccountFields first stores an icon that came with the form, and notes it
// there, so that it outlasts a refusal of something else.
func (p *CodePages) readAccountFields(v *visit, f form) (vault.Fields, refusal.Fields, error) {
	var problems refusal.Fields
	if err := p.takeIcon(v, f); err != nil {
		if err := problems.Merge(about("icon", err)); err != nil {
			return vault.Fields{}, nil, err
		}
	}
	number := func(name string) *int64 {
		value, err := strconv.ParseInt(f.Text(name), 10, 64)
		if err == nil {
			return &value
		} else if f.Text(name) != "" {
			problems.Add(name, "The "+name+" must be a whole number.")
		}
		return nil
	}
	fields := vault.Fields{
		Type: f.Text("otp_type"), Service: f.Text("service"), Name: f.Text("account"), Secret: f.Text("secret"),
		Algorithm: f.Text("algorithm"), Icon: f.Text("stored_icon"), Digits: number("digits"), Period: number("period"),
	}
	// Codes may have been taken since the page was opened, and must not come again.
	if f.changed("counter") {
		fields.Counter = number("counter")
	}
	return fields, problems, nil
}

func (p *CodePages) takeIcon(v *visit, f form) error {
	picture, err := v.uploaded("icon")
	name := f.Text("stored_icon")
	switch {
	case err != nil:
	case picture != nil:
		name, err = p.icons.Upload(v.Context(), v.Caller, picture)
	case f.On("find_icon"):
		name, err = p.findLogo(v, cmp.Or(f.Text("service"), f.Text("account")))
	case f.On("remove_icon"):
		name = ""
	}
	if err == nil {
		f.values.Set("stored_icon", name)
	}
	return err
}

func (p *CodePages) findLogo(v *visit, service string) (string, error) {
	chosen, request := v.me.Preferences, icons.LogoRequest{Service: service}
	collection, variant := logos.Collection(preferences.IconCollection.Of(chosen)), logos.Variant(preferences.IconVariant.Of(chosen))
	if preferences.IconSource.Of(chosen) == "iconpack" {
		request.Pack = preferences.IconPack.Of(chosen)
	}
	if request.Pack == "" && collection.Has(variant) {
		request.Variant = variant
	}
	name, err := p.icons.Logo(v.Context(), v.Caller, request)
	if err == nil && name == "" {
		err = refusal.Field("icon", "No logo was found for this service. Logos are downloaded only if an administrator allows it.")
	}
	return name, err
}
