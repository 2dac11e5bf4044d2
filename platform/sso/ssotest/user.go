package ssotest

import (
	"encoding/json"
	"net/http"
	"regexp"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/oauth2-proxy/mockoidc"
)

// User is a person at the OpenID provider. Every claim is released whatever
// the scopes asked for.
type User struct {
	Subject  string
	Name     string
	Nickname string
	Email    string
	// Unverified marks the email as not verified.
	Unverified bool
	// Groups is nil for no groups claim, and empty for an empty one.
	Groups []string
	// Fault makes the provider misbehave in this person's sign-in.
	Fault Fault
}

// Fault is a way for the OpenID provider to misbehave.
type Fault int

// The faults. All but WrongSubject, which changes userinfo, spoil the ID token.
const (
	NoFault Fault = iota
	WrongIssuer
	WrongAudience
	WrongParty
	WrongSignature
	Unsigned
	WrongNonce
	NoNonce
	Expired
	NoIDToken
	WrongSubject
	// StaleSignIn reports a sign-in of an hour ago, even when asked for a fresh one.
	StaleSignIn
	// NoAuthTime does not say when the person signed in.
	NoAuthTime
)

// visitor is a User as mockoidc wants one.
type visitor struct {
	User
	signedInAt time.Time
}

type profile struct {
	Name          string   `json:"name,omitempty"`
	Nickname      string   `json:"preferred_username,omitempty"`
	Email         string   `json:"email,omitempty"`
	EmailVerified bool     `json:"email_verified"`
	Groups        []string `json:"groups,omitzero"`
}

type tokenClaims struct {
	*mockoidc.IDTokenClaims
	profile
	AuthorizedParty string `json:"azp,omitempty"`
	AuthTime        int64  `json:"auth_time,omitempty"`
}

func (v visitor) profile() profile {
	return profile{Name: v.Name, Nickname: v.Nickname, Email: v.Email, EmailVerified: !v.Unverified, Groups: v.Groups}
}

func (v visitor) ID() string { return v.Subject }

func (v visitor) Userinfo([]string) ([]byte, error) {
	if v.Fault == WrongSubject {
		v.Subject += "-other"
	}
	return json.Marshal(struct {
		Subject string `json:"sub"`
		profile
	}{v.Subject, v.profile()})
}

func (v visitor) Claims(_ []string, base *mockoidc.IDTokenClaims) (jwt.Claims, error) {
	claims := tokenClaims{IDTokenClaims: base, profile: v.profile(), AuthTime: v.signedInAt.Unix()}
	switch v.Fault {
	case WrongIssuer:
		base.Issuer += "/other"
	case WrongAudience:
		base.Audience = jwt.ClaimStrings{"other"}
	case WrongParty:
		base.Audience, claims.AuthorizedParty = append(base.Audience, "other"), "other"
	case WrongNonce:
		base.Nonce = "other"
	case NoNonce:
		base.Nonce = ""
	case Expired:
		base.ExpiresAt = jwt.NewNumericDate(base.IssuedAt.Add(-time.Minute))
	case StaleSignIn:
		claims.AuthTime = v.signedInAt.Add(-time.Hour).Unix()
	case NoAuthTime:
		claims.AuthTime = 0
	default:
	}
	return claims, nil
}

var idTokenField = regexp.MustCompile(`"id_token":"([\w-]+)\.([\w-]+)\.[\w-]{16}([\w-]+)"`)

// tamperer spoils the ID token after mockoidc has signed it.
type tamperer struct {
	http.ResponseWriter
	fault Fault
}

func (t tamperer) Write(answer []byte) (int, error) {
	replacement := map[Fault]string{
		WrongSignature: `"id_token":"${1}.${2}.AAAAAAAAAAAAAAAA${3}"`,
		Unsigned:       `"id_token":"eyJhbGciOiJub25lIn0.${2}."`, // {"alg":"none"}
		NoIDToken:      `"id_token":""`,
	}[t.fault]
	if replacement == "" {
		return t.ResponseWriter.Write(answer)
	}
	_, err := t.ResponseWriter.Write(idTokenField.ReplaceAll(answer, []byte(replacement)))
	return len(answer), err
}
