package api

import (
	"net/http"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/services/edge/route"
	"github.com/twofold/twofold/services/users"
)

type tokensAPI struct{ users *users.Service }

// TokenRoutes lets signed-in users manage their personal access tokens, and the
// operator purge dead ones.
func TokenRoutes(service *users.Service) route.Group {
	a := tokensAPI{service}
	const all = "/oauth/personal-access-tokens"
	return group(
		route.Route{Name: "tokens.list", Method: "GET", Path: all, Access: route.Member, Handle: a.list},
		route.Route{Name: "tokens.issue", Method: "POST", Path: all, Access: route.Member, Handle: a.issue},
		route.Route{Name: "tokens.revoke", Method: "DELETE", Path: all + "/{token}", Access: route.Member, Handle: a.revoke},
		route.Route{Name: "tokens.purge", Method: "POST", Path: "/operator/tokens/purge", Access: route.Operator, Handle: a.purge},
	)
}

type tokenView struct {
	ID        events.TokenID `json:"id"`
	User      events.UserID  `json:"user_id"`
	Name      string         `json:"name"`
	Scopes    []string       `json:"scopes"`
	Revoked   bool           `json:"revoked"`
	CreatedAt string         `json:"created_at"`
	ExpiresAt string         `json:"expires_at"`
}

func (a tokensAPI) list(w http.ResponseWriter, r *route.Request) error {
	tokens, err := a.users.Tokens(r.Context(), r.Caller)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, each(tokens, func(t credentialview.Token) tokenView {
		return tokenView{ID: t.ID, User: t.User, Name: t.Name, Scopes: []string{}, CreatedAt: iso(t.CreatedAt), ExpiresAt: iso(t.ExpiresAt)}
	}))
}

func (a tokensAPI) issue(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	token, err := a.users.IssueToken(r.Context(), r.Caller, in.text("name"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		AccessToken   string         `json:"accessToken"`
		AccessTokenID events.TokenID `json:"accessTokenId"`
		TokenType     string         `json:"tokenType"`
		ExpiresIn     int            `json:"expiresIn"`
	}{token.Secret, token.ID, "Bearer", int(users.TokenLifetime.Seconds())})
}

func (a tokensAPI) revoke(w http.ResponseWriter, r *route.Request) error {
	return noContent(w, a.users.RevokeToken(r.Context(), r.Caller, events.TokenID(r.Var("token"))))
}

func (a tokensAPI) purge(w http.ResponseWriter, r *route.Request) error {
	in, err := readInput(r)
	if err != nil {
		return err
	}
	purge := users.PurgeTokens{Revoked: in.requiredFlag("revoked"), Expired: in.requiredFlag("expired")}
	if err := in.err(); err != nil {
		return err
	}
	count, err := a.users.PurgeTokens(r.Context(), r.Caller, purge)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, struct {
		Purged int `json:"purged"`
	}{count})
}
