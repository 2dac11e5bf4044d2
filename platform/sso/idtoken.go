package sso

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/go-jose/go-jose/v4"
	"golang.org/x/oauth2"
)

// clockSkew is how far behind a provider's clock may be when it dates a fresh sign-in.
const clockSkew = time.Minute

var publicKeyAlgorithms = []string{
	oidc.RS256, oidc.RS384, oidc.RS512, oidc.PS256, oidc.PS384, oidc.PS512, oidc.ES256, oidc.ES384, oidc.ES512, oidc.EdDSA,
}

type idToken struct {
	claims
	AuthorizedParty string  `json:"azp"`
	AuthTime        float64 `json:"auth_time"`
}

func (t idToken) authenticatedAt() time.Time {
	if t.AuthTime == 0 {
		return time.Time{}
	}
	return time.Unix(int64(t.AuthTime), 0).UTC()
}

func (o *openID) verify(ctx context.Context, provider metadata, token *oauth2.Token, attempt Attempt) (idToken, error) {
	raw, _ := token.Extra("id_token").(string)
	if raw == "" {
		return idToken{}, refused("the provider sent no ID token")
	}
	keys, err := o.keys(ctx, provider)
	if err != nil {
		return idToken{}, err
	}
	config := &oidc.Config{ClientID: o.options.ClientID, SupportedSigningAlgs: publicKeyAlgorithms, Now: o.options.Now}
	verified, err := oidc.NewVerifier(provider.Issuer, keys, config).Verify(ctx, raw)
	if err != nil {
		return idToken{}, refused("the ID token " + flaw(err))
	}
	var signed idToken
	switch err := verified.Claims(&signed); {
	case err != nil:
		return idToken{}, refused("the ID token has malformed claims")
	case !matches(attempt.Nonce, verified.Nonce):
		return idToken{}, refused("the ID token has the wrong nonce")
	case signed.AuthorizedParty != "" && signed.AuthorizedParty != o.options.ClientID:
		return idToken{}, refused("the ID token was issued to another client")
	case attempt.Fresh && signed.AuthTime != 0 && signed.authenticatedAt().Before(attempt.StartedAt.Add(-clockSkew)):
		return idToken{}, refused("the provider did not ask for a fresh sign-in")
	}
	return signed, nil
}

// keys are fetched for each sign-in: that is cheap, and a key that the provider
// adds or withdraws counts at once.
func (o *openID) keys(ctx context.Context, provider metadata) (*oidc.StaticKeySet, error) {
	type keySet struct {
		Keys []json.RawMessage `json:"keys"`
	}
	published, err := fetch[keySet](ctx, o.client, resource{name: "the key endpoint", url: provider.KeysURL})
	if err != nil {
		return nil, err
	}
	var usable oidc.StaticKeySet
	for _, raw := range published.Keys {
		var key jose.JSONWebKey
		if key.UnmarshalJSON(raw) == nil && key.IsPublic() && key.Use != "enc" {
			usable.PublicKeys = append(usable.PublicKeys, key.Key)
		}
	}
	if len(usable.PublicKeys) == 0 {
		return nil, misconfigured("the provider publishes no signing key; give it an RSA or elliptic-curve one")
	}
	return &usable, nil
}

// flaw puts go-oidc's error, which may quote the token, in fixed words.
func flaw(err error) string {
	if _, ok := errors.AsType[*oidc.TokenExpiredError](err); ok {
		return "has expired"
	}
	switch text := err.Error(); {
	case strings.Contains(text, "different provider"):
		return "has the wrong issuer"
	case strings.Contains(text, "expected audience"):
		return "has the wrong audience"
	case strings.Contains(text, "not before"):
		return "is not valid yet; check the clocks"
	case strings.Contains(text, "signature"):
		return "has no valid signature by one of the provider's public keys"
	}
	return "is malformed"
}
