package app

import (
	"fmt"

	"github.com/jonboulle/clockwork"
	"go.uber.org/fx"

	"github.com/twofold/twofold/platform/config"
	"github.com/twofold/twofold/platform/outbound"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/services/singlesignon"
)

// newProviders gives OpenID Connect a client of its own, so that what it is told
// to trust reaches no other request.
func newProviders(lifecycle fx.Lifecycle, cfg config.SignIn, options outbound.Options, shared *outbound.Client, clock clockwork.Clock) (singlesignon.Providers, error) {
	openID, gitHub := cfg.OpenID, cfg.GitHub
	options.CAFile, options.SkipVerify = openID.CAFile, openID.SkipVerify
	own, err := outbound.New(options)
	if err != nil {
		return nil, fmt.Errorf("OPENID_HTTP_VERIFY_SSL_PEER must be true, false or a file of CA certificates: %w", err)
	}
	lifecycle.Append(fx.StopHook(own.Close))
	return singlesignon.Providers{
		sso.NewOpenID(sso.OpenIDOptions{
			ClientID: openID.Client.ID, ClientSecret: openID.Client.Secret, Issuer: openID.Issuer,
			AuthorizeURL: openID.Client.AuthorizeURL, TokenURL: openID.Client.TokenURL, UserinfoURL: openID.UserinfoURL,
			Groups: openID.AdminGroup != "", Scopes: openID.Scopes, Now: clock.Now,
		}, own),
		sso.NewGitHub(sso.GitHubOptions{
			ClientID: gitHub.Client.ID, ClientSecret: gitHub.Client.Secret,
			AuthorizeURL: gitHub.Client.AuthorizeURL, TokenURL: gitHub.Client.TokenURL, APIURL: gitHub.APIURL, Now: clock.Now,
		}, shared),
	}, nil
}
