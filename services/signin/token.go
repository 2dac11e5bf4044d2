package signin

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/passport"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
)

// Bearer returns the caller whose token this is. Whether the token is still
// live is checked with each query and command.
func (s *Service) Bearer(ctx context.Context, client events.Client, secret string) (state.Caller, error) {
	return state.Query(ctx, s.state, state.Anonymous(client), func(m state.Moment) (state.Caller, error) {
		token, exists := findToken(m, secret)
		if !exists {
			return state.Caller{}, state.ErrUnauthenticated
		}
		return state.Caller{Actor: token.User.Actor(), Token: token.ID, Client: client}, nil
	})
}

// findToken takes one of 2FAuth's only with both its signature and its record.
func findToken(m state.Moment, secret string) (credentialview.Token, bool) {
	if m.Migration.TokenKey == nil || !passport.Resembles(secret) {
		return m.Credentials.Tokens.WithHash(credentialview.HashToken(secret))
	}
	claims, err := m.Migration.TokenKey.Verify(secret, m.Now)
	if err != nil {
		return credentialview.Token{}, false
	}
	token, exists := m.Credentials.Tokens.WithHash(credentialview.HashMigratedToken(claims.ID))
	return token, exists && token.User == events.UserID(claims.User)
}
