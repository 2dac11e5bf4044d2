package api

import (
	"errors"
	"net/http"
	"regexp"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/services/edge/gate"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/singlesignon"
)

const (
	ssoHome    = "/accounts"
	ssoMaxNext = 512
)

// ssoLocalRoute admits nothing that a browser could read as another host.
var ssoLocalRoute = regexp.MustCompile(`^(/[\w-]+)+(\?[\w=&%.+-]*)?(#[\w-]*)?$`)

type ssoAPI struct {
	sso  *singlesignon.Service
	gate *gate.Gate
	site config.Site
}

// SSORoutes lets people sign in through a provider, and link identities. The
// routes that send a browser away take "next", a route to come back to.
func SSORoutes(service *singlesignon.Service, g *gate.Gate, site config.Site) route.Group {
	a := ssoAPI{service, g, site}
	return route.Group{Fail: a.fail, Routes: []route.Route{
		{Name: "signin.begin_sso", Method: "GET", Path: "/socialite/redirect/{provider}", Access: route.Public, Handle: a.beginSignIn},
		{Name: "signin.sso", Method: "GET", Path: "/socialite/callback/{provider}", Access: route.Visitor, Handle: a.finish},
		{Name: "identities.list", Method: "GET", Path: "/socialite/links", Access: route.Member, Handle: a.list},
		{Name: "identities.link", Method: "GET", Path: "/socialite/link/{provider}", Access: route.Member, Acts: true, Handle: a.beginLink},
		{Name: "identities.unlink", Method: "DELETE", Path: "/socialite/link/{provider}", Access: route.Member, Handle: a.unlink},
	}}
}

// fail sends a browser to the error page, and tells a script the cause too. Only a
// script is told a refusal that is not single sign-on's own, such as a limit, by its status.
func (a ssoAPI) fail(w http.ResponseWriter, r *route.Request, err error) {
	code := singlesignon.CodeFailed
	if failure, is := errors.AsType[*singlesignon.Failure](err); is {
		code = failure.Code
	} else if !strings.Contains(r.Header.Get("Accept"), "text/html") {
		Fail(w, r, err)
		return
	}
	cause := faultMessage
	if refused, is := errors.AsType[*refusal.Error](err); is {
		cause = refused.Message
	}
	a.gate.LeaveCause(w, cause)
	w.Header().Set("Location", a.site.Path("/error?err="+string(code)))
	_ = respond(w, http.StatusFound, message{cause}) // strings always encode
}

func ssoProviderOf(r *route.Request) events.Provider { return events.Provider(r.Var("provider")) }

func (a ssoAPI) departure(w http.ResponseWriter, r *route.Request) singlesignon.Departure {
	next := r.URL.Query().Get("next")
	if len(next) > ssoMaxNext || !ssoLocalRoute.MatchString(next) {
		next = ssoHome
	}
	return singlesignon.Departure{Provider: ssoProviderOf(r), Browser: a.gate.MarkBrowser(w, r), Next: next, MaySetUp: a.gate.MaySetUp(r)}
}

func ssoRedirect(w http.ResponseWriter, address string, err error) error {
	if err == nil {
		w.Header().Set("Location", address)
		w.Header().Set("Referrer-Policy", "no-referrer")
		w.WriteHeader(http.StatusFound)
	}
	return err
}

func (a ssoAPI) beginSignIn(w http.ResponseWriter, r *route.Request) error {
	address, err := a.sso.BeginSignIn(r.Context(), r.Caller.Client, a.departure(w, r))
	return ssoRedirect(w, address, err)
}

func (a ssoAPI) beginLink(w http.ResponseWriter, r *route.Request) error {
	address, err := a.sso.BeginLink(r.Context(), r.Caller, a.departure(w, r))
	return ssoRedirect(w, address, err)
}

func (a ssoAPI) finish(w http.ResponseWriter, r *route.Request) error {
	callback := singlesignon.Callback{Provider: ssoProviderOf(r), Browser: a.gate.Browser(r), Query: r.URL.Query()}
	arrival, err := a.sso.Finish(r.Context(), r.Caller, callback)
	if err == nil && !arrival.Linked {
		if err = a.gate.SignOut(w, r); err == nil {
			err = a.gate.SignIn(w, r, arrival.Caller)
		}
	}
	return ssoRedirect(w, a.site.Path(arrival.Next), err)
}

type ssoLinkView struct {
	Provider events.Provider `json:"provider"`
	Subject  string          `json:"oauth_id"`
	Founding bool            `json:"founding"`
	LinkedAt string          `json:"linked_at"`
}

func (a ssoAPI) list(w http.ResponseWriter, r *route.Request) error {
	links, err := a.sso.Identities(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(links, func(link credentialview.Identity) ssoLinkView {
		return ssoLinkView{link.Provider, link.Subject, link.Founding, iso(link.LinkedAt)}
	}))
}

func (a ssoAPI) unlink(w http.ResponseWriter, r *route.Request) error {
	caller, err := a.sso.Unlink(r.Context(), r.Caller, ssoProviderOf(r))
	if err != nil {
		return err
	}
	return noContent(w, a.gate.Renew(w, r, caller))
}
