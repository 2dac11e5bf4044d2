package web

import (
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/singlesignon"
)

var ssoSetupPage = page[[]ssoLink]("signin/link.html")

// ssoLink is a provider that a user has linked, or could link.
type ssoLink struct {
	Provider events.Provider
	// Since is no time at all if it is not linked.
	Since    moment
	Subject  string
	Founding bool
}

var ssoFailures = map[singlesignon.Code]errorView{
	singlesignon.CodeBadSetup:     {Title: "Single sign-on is not set up", Text: "The provider's configuration on this server is incomplete. Tell an administrator."},
	singlesignon.CodeDisabled:     {Title: "Single sign-on is off", Text: singlesignon.ErrDisabled.Error()},
	singlesignon.CodeFailed:       {Title: "Single sign-on failed", Text: "The provider did not confirm who you are. Try again."},
	singlesignon.CodeEmailUsed:    {Title: "You already have an account", Text: singlesignon.ErrEmailUsed.Error()},
	singlesignon.CodeNoRegister:   {Title: "You have no account here", Text: singlesignon.ErrNoRegister.Error()},
	singlesignon.CodeFirstAccount: {Title: "This server is not set up yet", Text: singlesignon.ErrFirstAccount.Error()},
	singlesignon.CodeLinked:       {Title: "Already linked", Text: "That identity, or your account, is already linked to another."},
}

type ssoPages struct {
	*Site
	sso *singlesignon.Service
}

// SSORoutes are the pages around single sign-on. The way to a provider and back
// is the API's.
func SSORoutes(site *Site, service *singlesignon.Service) route.Group {
	p := ssoPages{site, service}
	const unlink = "/socialite/unlink/{provider:openid|github}"
	return p.group(
		p.get("error", "/error", route.Visitor, p.failure),
		// Under /socialite, which is all that SSO-only mode leaves to a member
		// who signed in before it began.
		p.get("identities", "/socialite/setup", route.Visitor, p.setup),
		p.get("identities.unlink", unlink, route.Member, p.askToUnlink),
		p.post("identities.unlink.send", unlink, route.Member, p.unlink),
	)
}

// failure takes only a code from the address, so that no link can put words on
// the page.
func (p ssoPages) failure(v *visit) error {
	view, known := ssoFailures[singlesignon.Code(v.query("err"))]
	if cause := p.gate.TakeCause(v.w, v.Request); !known {
		view = errorView{Title: "That did not work", Text: "Try again, and tell an administrator if it keeps happening."}
	} else if cause != "" {
		view.Text = cause
	}
	view.Next, view.Button = "/login", "Back to sign-in"
	if v.signedIn() {
		view.Next, view.Button = accountPath, "Back to my account"
	}
	return errorPage.show(v, view)
}

func (p ssoPages) setup(v *visit) error {
	if !v.signedIn() {
		return errorPage.show(v, errorView{
			Title: "Link your account", Next: "/login", Button: "Back to sign-in",
			Text: "Open this page in a browser where you are still signed in. If there is none, ask an administrator to allow passwords for a moment.",
		})
	}
	links, err := p.links(v)
	if err != nil {
		return err
	}
	return ssoSetupPage.show(v, links)
}

func (p ssoPages) links(v *visit) (links []ssoLink, err error) {
	if v.byProxy() {
		return nil, nil
	}
	usable, err := p.sso.Usable(v.Context())
	for _, identity := range v.me.Identities {
		links = append(links, ssoLink{identity.Provider, v.moment(identity.LinkedAt), identity.Subject, identity.Founding})
		usable = slices.DeleteFunc(usable, func(provider events.Provider) bool { return provider == identity.Provider })
	}
	for _, provider := range usable {
		links = append(links, ssoLink{Provider: provider})
	}
	return links, err
}

func (p ssoPages) askToUnlink(v *visit) error {
	return v.confirm(confirmation{
		Question: "Unlink " + events.Provider(v.Var("provider")).Title() + "?", Button: "Unlink", Back: accountPath,
		Consequences: []string{"You can no longer sign in through it, and other browsers that did are signed out."},
	})
}

func (p ssoPages) unlink(v *visit) error {
	provider := events.Provider(v.Var("provider"))
	caller, err := p.sso.Unlink(v.Context(), v.Caller, provider)
	if err == nil {
		err = p.gate.Renew(v.w, v.Request, caller)
	}
	return v.finish(accountPath, provider.Title()+" is unlinked.", err)
}
