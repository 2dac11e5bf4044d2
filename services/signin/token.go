package signin

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
)

// Bearer returns the caller whose token this is. Whether the token is still
// live is checked with each query and command.
func (s *Service) Bearer(ctx context.Context, client events.Client, secret string) (state.Caller, error) {
	hash := credentialview.HashToken(secret)
	return state.Query(ctx, s.state, state.Anonymous(client), func(m state.Moment) (state.Caller, error) {
		token, exists := m.Credentials.Tokens.WithHash(hash)
		if !exists {
			return state.Caller{}, state.ErrUnauthenticated
		}
		return state.Caller{Actor: token.User.Actor(), Token: token.ID, Client: client}, nil
	})
}
