package twofauth

import (
	"context"
	"fmt"

	"github.com/twofold/twofold/platform/passport"
)

func (r *reader) readTokens(ctx context.Context) error {
	clients, err := r.liveClients(ctx)
	if err != nil {
		return err
	}
	key, keyErr := r.oauthKey()
	return r.each(ctx, "oauth_access_tokens", func(row *row) {
		token := Token{ID: row.text("id"), Name: row.text("name"), CreatedAt: row.time("created_at"), ExpiresAt: row.time("expires_at")}
		expired := !token.ExpiresAt.IsZero() && !token.ExpiresAt.After(r.source.Now)
		if row.flag("revoked") || expired || !clients[row.text("client_id")] {
			r.LeftBehind.DeadTokens++
			return
		}
		token.User = row.reference("user_id", r.users)
		if token.ExpiresAt.IsZero() {
			row.reject("expires_at is not a time")
		}
		if keyErr != nil {
			row.reject(keyErr.Error())
		}
		if !row.rejected() {
			r.Tokens = append(r.Tokens, token)
			r.OAuthPublicKey = key
		}
	})
}

// liveClients matters because 2FAuth refuses the tokens of any other.
func (r *reader) liveClients(ctx context.Context) (map[string]bool, error) {
	clients := map[string]bool{}
	return clients, r.each(ctx, "oauth_clients", func(row *row) {
		revoked := row.flag("revoked")
		clients[row.text("id")] = !revoked && !row.rejected()
	})
}

func (r *reader) oauthKey() (string, error) {
	name, key := "PASSPORT_PUBLIC_KEY", r.source.OAuthPublicKey
	if key == "" {
		content, err := r.storage.oauthKey()
		if err != nil {
			return "", fmt.Errorf("%s cannot be read: %w", oauthKeyFile, err)
		}
		name, key = oauthKeyFile, string(content)
	}
	if _, err := passport.ParseKey(key); err != nil {
		return "", fmt.Errorf("%s is %w", name, err)
	}
	return key, nil
}
