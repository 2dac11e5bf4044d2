package users

import (
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// ErrUnknownToken means that the caller has no such live token.
var ErrUnknownToken = refusal.New(refusal.NotFound, "There is no such token.")

// RevokeToken ends one of the caller's tokens.
type RevokeToken struct{ Token events.TokenID }

// Decide implements writer.Command.
func (c RevokeToken) Decide(m state.Moment) ([]events.Event, error) {
	if err := requireTokens(m); err != nil {
		return nil, err
	}
	if token, _ := m.Credentials.Tokens.Get(c.Token); token.User != m.Me.ID || !token.Live(m.Now) {
		return nil, ErrUnknownToken
	}
	return []events.Event{events.TokenRevoked{User: m.Me.ID, Token: c.Token}}, nil
}

// RevokeAllTokens is an administrator ending every token of a user.
type RevokeAllTokens struct{ User events.UserID }

// Decide implements writer.Command.
func (c RevokeAllTokens) Decide(m state.Moment) ([]events.Event, error) {
	if _, err := m.Administer(c.User); err != nil || len(m.Credentials.Tokens.Live(c.User, m.Now)) == 0 {
		return nil, err
	}
	return []events.Event{events.AllTokensRevoked{User: c.User}}, nil
}

// PurgeTokens is the operator dropping dead tokens from the read models.
type PurgeTokens struct{ Revoked, Expired bool }

// Decide answers with the number of tokens purged.
func (c PurgeTokens) Decide(m state.Moment) (int, []events.Event, error) {
	if err := m.RequireOperator(); err != nil {
		return 0, nil, err
	}
	purge := events.TokensPurged{Revoked: c.Revoked, Expired: c.Expired}
	count := len(m.Credentials.Tokens.Purgeable(purge, m.Now))
	if count == 0 {
		return 0, nil, nil
	}
	return count, []events.Event{purge}, nil
}

// RevokeToken ends one of the caller's tokens.
func (s *Service) RevokeToken(ctx context.Context, caller state.Caller, token events.TokenID) error {
	return s.writer.Run(ctx, caller, RevokeToken{token})
}

// RevokeAllTokens ends every token of a user.
func (s *Service) RevokeAllTokens(ctx context.Context, caller state.Caller, user events.UserID) error {
	return s.writer.Run(ctx, caller, RevokeAllTokens{user})
}

// PurgeTokens returns the number of tokens purged.
func (s *Service) PurgeTokens(ctx context.Context, caller state.Caller, purge PurgeTokens) (int, error) {
	return writer.Answer(ctx, s.writer, caller, purge)
}
