package credentialview

import (
	"crypto/sha256"
	"crypto/sha512"
	"slices"
	"time"

	"github.com/twofold/twofold/events"
)

// TokenHash is all that is kept of a token's secret. Tokens are long and
// random, so a fast hash is enough.
type TokenHash [sha256.Size]byte

// HashToken returns the hash under which a token is found.
func HashToken(secret string) TokenHash { return sha256.Sum256([]byte(secret)) }

// HashMigratedToken returns the hash under which a token from 2FAuth is found,
// given its jti. A jti is no secret, so this is another function than
// [HashToken]: no text that a bearer can send has the same hash under that.
func HashMigratedToken(jti string) TokenHash { return sha512.Sum512_256([]byte(jti)) }

// Token is a personal access token.
type Token struct {
	ID        events.TokenID
	User      events.UserID
	Name      string
	CreatedAt time.Time
	ExpiresAt time.Time
	Revoked   bool

	hash TokenHash
}

// Expired reports whether the token's time is up.
func (t Token) Expired(now time.Time) bool { return !now.Before(t.ExpiresAt) }

// Live reports whether the token still works.
func (t Token) Live(now time.Time) bool { return !t.Revoked && !t.Expired(now) }

// Tokens holds every token that has not been purged.
type Tokens struct {
	byID   map[events.TokenID]Token
	byHash map[TokenHash]events.TokenID
	byUser map[events.UserID][]events.TokenID // oldest first
}

// Get returns a token, live or not.
func (t *Tokens) Get(id events.TokenID) (Token, bool) {
	token, exists := t.byID[id]
	return token, exists
}

// WithHash finds a token, live or not, by the hash of its secret.
func (t *Tokens) WithHash(hash TokenHash) (Token, bool) { return t.Get(t.byHash[hash]) }

// Live lists the tokens of a user that still work, oldest first.
func (t *Tokens) Live(user events.UserID, now time.Time) (live []Token) {
	for _, id := range t.byUser[user] {
		if token := t.byID[id]; token.Live(now) {
			live = append(live, token)
		}
	}
	return live
}

// Purgeable lists the tokens that a purge at that time would forget.
func (t *Tokens) Purgeable(purge events.TokensPurged, now time.Time) (dead []Token) {
	for _, token := range t.byID {
		if (purge.Revoked && token.Revoked) || (purge.Expired && token.Expired(now)) {
			dead = append(dead, token)
		}
	}
	return dead
}

func (t *Tokens) apply(r events.Recorded) {
	switch e := r.Event.(type) {
	case events.TokenIssued:
		t.add(e, r.Time)
	case events.TokenRevoked:
		t.revoke(e.Token)
	case events.AllTokensRevoked:
		t.revoke(t.byUser[e.User]...)
	case events.TokensPurged:
		for _, token := range t.Purgeable(e, r.Time) {
			t.remove(token)
		}
	case events.UserDeleted:
		for _, id := range slices.Clone(t.byUser[e.User]) {
			t.remove(t.byID[id])
		}
		delete(t.byUser, e.User)
	}
}

func (t *Tokens) add(e events.TokenIssued, at time.Time) {
	if t.byID == nil {
		t.byID, t.byHash, t.byUser = map[events.TokenID]Token{}, map[TokenHash]events.TokenID{}, map[events.UserID][]events.TokenID{}
	}
	token := Token{ID: e.Token, User: e.User, Name: e.Private.Name, CreatedAt: at, ExpiresAt: e.ExpiresAt}
	if copy(token.hash[:], e.Private.Hash) > 0 {
		t.byHash[token.hash] = token.ID
	}
	t.byID[token.ID] = token
	t.byUser[token.User] = append(t.byUser[token.User], token.ID)
}

func (t *Tokens) revoke(ids ...events.TokenID) {
	for _, id := range ids {
		if token, exists := t.byID[id]; exists {
			token.Revoked = true
			t.byID[id] = token
		}
	}
}

func (t *Tokens) remove(token Token) {
	delete(t.byID, token.ID)
	delete(t.byHash, token.hash)
	t.byUser[token.User] = slices.DeleteFunc(t.byUser[token.User], func(id events.TokenID) bool { return id == token.ID })
}
