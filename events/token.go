package events

import "time"

// TokenID names a personal access token. It is random, and no secret.
type TokenID string

// TokenDetails is the private part of a token.
type TokenDetails struct {
	Name string `json:"name"`
	// Hash is the SHA-256 of the token, which is itself never stored.
	Hash []byte `json:"hash"`
}

// TokenIssued creates a personal access token.
type TokenIssued struct {
	User      UserID    `json:"user"`
	Token     TokenID   `json:"token"`
	ExpiresAt time.Time `json:"expires_at"`
	Sealed[TokenDetails]
}

var _ = define[TokenIssued](Change, "A personal access token was created.")

func (TokenIssued) Type() Type         { return "twofold.token.issued" }
func (e TokenIssued) Subject() Subject { return e.User.Subject() }
func (TokenIssued) Story() string      { return "{actor} created an access token for {user}" }
func (TokenIssued) OwnStory() string   { return "{actor} created an access token" }

// TokenRevoked ends one token.
type TokenRevoked struct {
	User  UserID  `json:"user"`
	Token TokenID `json:"token"`
}

var _ = define[TokenRevoked](Change, "One personal access token was revoked.")

func (TokenRevoked) Type() Type         { return "twofold.token.revoked" }
func (e TokenRevoked) Subject() Subject { return e.User.Subject() }
func (TokenRevoked) Story() string      { return "{actor} revoked one of {user}'s access tokens" }

// AllTokensRevoked ends every token of a user.
type AllTokensRevoked struct {
	User UserID `json:"user"`
}

var _ = define[AllTokensRevoked](Change, "Every personal access token of a user was revoked.")

func (AllTokensRevoked) Type() Type         { return "twofold.tokens.revoked" }
func (e AllTokensRevoked) Subject() Subject { return e.User.Subject() }
func (AllTokensRevoked) Story() string      { return "{actor} revoked all of {user}'s access tokens" }

// TokensPurged forgets the tokens that are revoked, or expired at the
// event's time, or both.
type TokensPurged struct {
	Revoked bool `json:"revoked"`
	Expired bool `json:"expired"`
}

var _ = define[TokensPurged](Change, "Revoked or expired tokens were dropped from the read models.")

func (TokensPurged) Type() Type       { return "twofold.tokens.purged" }
func (TokensPurged) Subject() Subject { return Instance() }
func (TokensPurged) Story() string    { return "{actor} purged dead access tokens" }
