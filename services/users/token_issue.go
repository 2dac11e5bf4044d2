package users

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
)

// Limits on personal access tokens.
const (
	TokenLifetime      = 365 * 24 * time.Hour
	MaxTokenNameLength = 255
	MaxLiveTokens      = 100
)

// The prefix lets secret scanners recognise a leaked token.
const tokenPrefix = "twofold_"

// ErrTokenFromToken keeps a stolen token from outliving its revocation.
var ErrTokenFromToken = refusal.New(refusal.Forbidden, "Sign in to create a token.")

// ErrTokensSuspended keeps a member from managing tokens in SSO-only mode.
var ErrTokensSuspended = refusal.New(refusal.Forbidden, "Personal access tokens are not available while this site uses single sign-on only.")

func requireTokens(m state.Moment) error {
	switch {
	case m.Me.ID == 0:
		return state.ErrUnauthenticated
	case m.Caller.SignIn.Method == events.ByProxy:
		return state.ErrProxySignsIn
	case m.TokensSuspended(m.Me):
		return ErrTokensSuspended
	}
	return nil
}

// IssueToken gives the caller a personal access token.
type IssueToken struct {
	ID   events.TokenID
	Name string
	Hash credentialview.TokenHash
}

// Decide implements writer.Command.
func (c IssueToken) Decide(m state.Moment) ([]events.Event, error) {
	if err := requireTokens(m); err != nil {
		return nil, err
	}
	switch {
	case m.Caller.Token != "":
		return nil, ErrTokenFromToken
	case c.Name == "" || utf8.RuneCountInString(c.Name) > MaxTokenNameLength:
		return nil, refusal.Field("name", fmt.Sprintf("The token needs a name of at most %d characters.", MaxTokenNameLength))
	case len(m.Credentials.Tokens.Live(m.Me.ID, m.Now)) >= MaxLiveTokens:
		return nil, refusal.Field("name", fmt.Sprintf("You have %d tokens, which is the limit. Revoke one first.", MaxLiveTokens))
	}
	return []events.Event{events.TokenIssued{
		User: m.Me.ID, Token: c.ID, ExpiresAt: m.Now.Add(TokenLifetime),
		Sealed: events.Seal(events.TokenDetails{Name: c.Name, Hash: c.Hash[:]}),
	}}, nil
}

// IssuedToken holds a token's secret, which cannot be shown again.
type IssuedToken struct {
	ID     events.TokenID
	Secret string
}

// IssueToken makes a random token for the caller.
func (s *Service) IssueToken(ctx context.Context, caller state.Caller, name string) (IssuedToken, error) {
	token := IssuedToken{ID: events.TokenID(strings.ToLower(rand.Text())), Secret: tokenPrefix + rand.Text() + rand.Text()}
	command := IssueToken{ID: token.ID, Name: strings.TrimSpace(name), Hash: credentialview.HashToken(token.Secret)}
	if err := s.writer.Run(ctx, caller, command); err != nil {
		return IssuedToken{}, err
	}
	return token, nil
}

// Tokens lists the caller's tokens that still work.
func (s *Service) Tokens(ctx context.Context, caller state.Caller) ([]credentialview.Token, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]credentialview.Token, error) {
		return m.Credentials.Tokens.Live(m.Me.ID, m.Now), requireTokens(m)
	})
}
