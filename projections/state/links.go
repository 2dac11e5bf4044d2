package state

import (
	"context"
	"encoding/hex"
	"net/url"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/keyring"
)

// LinkToken derives the secret of a user's link from their key and its nonce,
// so that it is never stored. It fails with [keyring.ErrErased] once the user
// has been deleted.
func (s *Store) LinkToken(ctx context.Context, user events.UserID, purpose events.LinkPurpose, nonce string) (string, error) {
	var id keyring.ID
	s.Read(func(state *State) { id = state.Keys.Of(user.Subject()) })
	key, err := s.keys.Get(ctx, id)
	if err != nil {
		return "", err
	}
	token := key.Derive("link " + string(purpose) + " " + nonce)
	return hex.EncodeToString(token[:]), nil
}

// LinkRoute returns the path and query, token included, that a link opens.
func (s *Store) LinkRoute(ctx context.Context, link events.LinkIssued) (string, error) {
	token, err := s.LinkToken(ctx, link.User, link.Purpose, link.Private.Nonce)
	if err != nil {
		return "", err
	}
	path := "/user/password/reset"
	if link.Purpose == events.PasskeyRecovery {
		path = "/webauthn/recover"
	}
	return path + "?token=" + token + "&email=" + url.QueryEscape(link.Private.Email), nil
}
