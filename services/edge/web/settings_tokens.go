package web

import (
	"slices"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

const tokensPath = "/settings/tokens"

var tokensPage = page[tokensView]("settings/tokens.html")

type tokensView struct {
	Tokens []tokenRow
	// Address is what a client must be told to connect to.
	Address string
	// Fresh is the secret of a token that has just been made.
	Fresh string
	// Unavailable is why the user cannot have tokens, if so.
	Unavailable string
	Form        form
}

type tokenRow struct {
	ID               events.TokenID
	Name             string
	Created, Expires moment
}

type tokenPages struct{ *Site }

// TokenRoutes lets users manage their personal access tokens.
func TokenRoutes(site *Site) route.Group {
	p := tokenPages{site}
	return p.group(
		p.get("tokens", tokensPath, route.Member, func(v *visit) error { return p.show(v, tokensView{}) }),
		p.post("tokens.issue", tokensPath, route.Member, p.issue),
		p.get("tokens.revoke", tokensPath+"/{token}/revoke", route.Member, p.askToRevoke),
		p.post("tokens.revoke.send", tokensPath+"/{token}/revoke", route.Member, p.revoke),
	)
}

func (p tokenPages) show(v *visit, view tokensView) error {
	tokens, err := p.users.Tokens(v.Context(), v.Caller)
	if view.Unavailable, err = ruledOut(err); err != nil {
		return err
	}
	for _, token := range slices.Backward(tokens) {
		view.Tokens = append(view.Tokens, tokenRow{token.ID, token.Name, v.moment(token.CreatedAt), v.moment(token.ExpiresAt)})
	}
	view.Address = p.address.Link("")
	return tokensPage.showAs(v, view.Form.status(), view)
}

// issue answers with the secret itself, so that no redirect has to carry it.
func (p tokenPages) issue(v *visit) error {
	f, err := v.readForm("")
	if err != nil {
		return err
	}
	token, err := p.users.IssueToken(v.Context(), v.Caller, f.Text("name"))
	if err != nil {
		return v.again(f, err, func(v *visit, f form) error { return p.show(v, tokensView{Form: f}) })
	}
	return p.show(v, tokensView{Fresh: token.Secret})
}

func (p tokenPages) askToRevoke(v *visit) error {
	tokens, err := p.users.Tokens(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	for _, token := range tokens {
		if string(token.ID) == v.Var("token") {
			return v.confirm(confirmation{
				Question: "Revoke “" + token.Name + "”?", Button: "Revoke token", Back: tokensPath,
				Consequences: []string{"Whatever uses this token stops working at once. This cannot be undone."},
			})
		}
	}
	return users.ErrUnknownToken
}

func (p tokenPages) revoke(v *visit) error {
	return v.finish(tokensPath, "The token is revoked.", p.users.RevokeToken(v.Context(), v.Caller, events.TokenID(v.Var("token"))))
}
