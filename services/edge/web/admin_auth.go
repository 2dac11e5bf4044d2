package web

import (
	"slices"
	"strings"
	"unicode"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/platform/scalar"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/singlesignon"
)

const authenticationPath = "/admin/auth"

var authenticationPage = page[authenticationView]("admin/auth.html")

type authenticationView struct {
	Form      form
	Providers []providerRow
	// AnyProvider is set if single sign-on could work.
	AnyProvider bool
	ByProxy     bool
	// RuleWarnings say how the rule admits more than it seems to.
	RuleWarnings []string
	// Verdict is on the address that was tried.
	Verdict notice
}

// The filters come before their switch, so that it never applies the old ones.
var authenticationSettings = []events.Setting{
	settingsview.RestrictList, settingsview.RestrictRule, settingsview.RestrictRegistration,
	settingsview.KeepSSORegistrationEnabled, settingsview.DisableRegistration,
	settingsview.AllowPATWhileSSOOnly, settingsview.UseSSOOnly, settingsview.EnableSSO,
}

type authenticationPages struct {
	*Site
	sso *singlesignon.Service
}

// AuthenticationRoutes lets administrators decide who gets in, and how.
func AuthenticationRoutes(site *Site, sso *singlesignon.Service) route.Group {
	p := authenticationPages{site, sso}
	return p.group(
		p.get("admin.auth", authenticationPath, route.Admin, p.open),
		p.post("admin.auth.save", authenticationPath, route.Admin, p.saveSettings(authenticationPath, authenticationSettings, p.show)),
		p.post("admin.auth.try", authenticationPath+"/try", route.Admin, p.try),
	)
}

func (p authenticationPages) open(v *visit) error {
	f, err := p.storedSettings(v)
	if err != nil {
		return err
	}
	list := string(settingsview.RestrictList)
	f.track(list, scalar.JSON(strings.ReplaceAll(typedRestriction(f).List, "|", "\n")))
	return p.show(v, f)
}

// typedRestriction takes a list as people paste it, whatever separates its addresses.
func typedRestriction(f form) settingsview.Restriction {
	addresses := strings.FieldsFunc(f.Text(string(settingsview.RestrictList)), func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune("|,;", c)
	})
	return settingsview.Restriction{List: strings.Join(addresses, "|"), Rule: f.Text(string(settingsview.RestrictRule))}
}

// try judges an address by the form as it is typed, and saves nothing.
func (p authenticationPages) try(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	_, err = settingChanges(f, authenticationSettings)
	if address := f.Text("address"); err == nil && address != "" && !userview.ValidEmail(address) {
		err = refusal.Field("address", "Type a whole address, such as ada@example.org.")
	}
	if err != nil {
		return v.again(f, err, p.show)
	}
	return p.show(v, f)
}

func (p authenticationPages) show(v *visit, f form) error {
	view := authenticationView{Form: f, Providers: p.providers(), ByProxy: v.byProxy()}
	view.AnyProvider = slices.ContainsFunc(view.Providers, func(row providerRow) bool { return row.Ready })
	start, end := typedRestriction(f).LooseEnds()
	if start {
		view.RuleWarnings = append(view.RuleWarnings, "The rule does not start with ^ or @, so any text may come before what it matches.")
	}
	if end {
		view.RuleWarnings = append(view.RuleWarnings, "The rule does not end with $, so any text may follow what it matches: a rule for example.org would admit example.org.elsewhere.test.")
	}
	if f.refusal == nil && f.Text("address") != "" {
		view.Verdict = verdictOn(f.Text("address"), f)
	}
	return authenticationPage.showAs(v, f.status(), view)
}

func verdictOn(address string, f form) notice {
	restriction := typedRestriction(f)
	passes, restricted := restriction.Admits(address), f.On(string(settingsview.RestrictRegistration))
	switch {
	case !passes && restricted:
		return notice{danger, address + " is refused: it is not on the list, and does not match the rule."}
	case f.On(string(settingsview.DisableRegistration)):
		return notice{info, "An administrator may create a user with " + address + ". Nobody can register, since registration is disabled."}
	case !passes:
		return notice{warning, address + " may register, because the restriction is off. With it on, this address is refused."}
	}
	return notice{success, address + " may register."}
}

// providerRow is a provider as the operator has configured it.
type providerRow struct {
	Title, Callback string
	Ready           bool
	// Missing is what stops it, and Variables are those that it needs.
	Missing, Variables string
}

var providerVariables = map[events.Provider]string{
	events.OpenID: "OPENID_ISSUER, OPENID_CLIENT_ID and OPENID_CLIENT_SECRET",
	events.GitHub: "GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET",
}

func (p authenticationPages) providers() (rows []providerRow) {
	for _, status := range p.sso.Statuses() {
		row := providerRow{Title: status.Provider.Title(), Callback: status.Callback, Ready: status.Problem == nil}
		if !row.Ready {
			row.Missing = strings.TrimPrefix(status.Problem.Error(), sso.ErrMisconfigured.Error()+": ") + "."
			row.Variables = providerVariables[status.Provider]
		}
		rows = append(rows, row)
	}
	return rows
}
