package sso

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/oauth2"

	"github.com/twofold/twofold/platform/outbound"
)

// OpenIDOptions configure an OpenID Connect provider, by Issuer or by all three URLs.
type OpenIDOptions struct {
	ClientID     string
	ClientSecret string
	// Issuer turns on discovery and the verification of ID tokens. Without it,
	// the identity is what the userinfo endpoint says.
	Issuer string
	// With an Issuer, each URL that is set replaces the discovered one.
	AuthorizeURL string
	TokenURL     string
	UserinfoURL  string
	// Groups asks for the groups scope if discovery lists it. Providers that
	// do not know the scope would refuse the sign-in.
	Groups bool
	// Scopes are asked for beside openid, profile and email.
	Scopes []string
	// Now is the clock; the default is the system's.
	Now func() time.Time
}

// NewOpenID returns an OpenID Connect provider. It neither fails nor touches
// the network: discovery happens at first use, and again after a failure.
func NewOpenID(options OpenIDOptions, client *outbound.Client) *Provider {
	options.Now = clockOr(options.Now)
	required := []setting{{"issuer", options.Issuer}}
	if options.Issuer == "" && options.AuthorizeURL+options.TokenURL+options.UserinfoURL != "" {
		required = []setting{{"authorize URL", options.AuthorizeURL}, {"token URL", options.TokenURL}, {"userinfo URL", options.UserinfoURL}}
	}
	return &Provider{
		name: OpenID, client: client, now: options.Now,
		problem:  checkSettings(options.ClientID, options.ClientSecret, required...),
		protocol: &openID{options: options, client: client},
	}
}

type openID struct {
	options    OpenIDOptions
	client     *outbound.Client
	discovered atomic.Pointer[metadata]
}

func (o *openID) config(ctx context.Context) (oauth2.Config, error) {
	provider, err := o.metadata(ctx)
	if err != nil {
		return oauth2.Config{}, err
	}
	scopes := append([]string{"openid", "profile", "email"}, o.options.Scopes...)
	if o.options.Groups && slices.Contains(provider.Scopes, "groups") && !slices.Contains(scopes, "groups") {
		scopes = append(scopes, "groups")
	}
	return oauth2.Config{
		ClientID: o.options.ClientID, ClientSecret: o.options.ClientSecret, Scopes: scopes,
		Endpoint: oauth2.Endpoint{AuthURL: provider.AuthorizeURL, TokenURL: provider.TokenURL},
	}, nil
}

func (o *openID) parameters(attempt Attempt) []oauth2.AuthCodeOption {
	parameters := []oauth2.AuthCodeOption{oauth2.SetAuthURLParam("nonce", attempt.Nonce)}
	if attempt.Fresh {
		parameters = append(parameters, oauth2.SetAuthURLParam("prompt", "login"), oauth2.SetAuthURLParam("max_age", "0"))
	}
	return parameters
}

func (o *openID) identify(ctx context.Context, token *oauth2.Token, attempt Attempt) (Identity, error) {
	provider, err := o.metadata(ctx)
	if err != nil {
		return Identity{}, err
	}
	var signed idToken
	if o.options.Issuer != "" {
		if signed, err = o.verify(ctx, provider, token, attempt); err != nil {
			return Identity{}, err
		}
	}
	info := signed.claims
	if provider.UserinfoURL != "" { // Discovery need not offer it.
		if info, err = fetch[claims](ctx, o.client, resource{"the userinfo endpoint", provider.UserinfoURL, token}); err != nil {
			return Identity{}, err
		}
	}
	switch {
	case info.Subject == "":
		return Identity{}, refused("the provider named no subject")
	case o.options.Issuer != "" && info.Subject != signed.Subject:
		return Identity{}, refused("userinfo and the ID token name different subjects")
	}
	identity := info.over(signed.claims).identity()
	identity.AuthenticatedAt = signed.authenticatedAt()
	return identity, nil
}
