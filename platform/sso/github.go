package sso

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"github.com/twofold/twofold/platform/outbound"
)

// The URLs of github.com.
const (
	defaultGitHubAuthorizeURL = "https://github.com/login/oauth/authorize"
	defaultGitHubTokenURL     = "https://github.com/login/oauth/access_token" //nolint:gosec // A URL, not a credential.
	defaultGitHubAPIURL       = "https://api.github.com"
)

// GitHubOptions configure sign-in through GitHub. An empty URL takes its default.
type GitHubOptions struct {
	ClientID     string
	ClientSecret string
	AuthorizeURL string
	TokenURL     string
	APIURL       string
	// Now is the clock; the default is the system's.
	Now func() time.Time
}

// NewGitHub returns the GitHub provider. An identity's subject is the numeric
// user ID, and its email the primary one if that is verified, else empty.
func NewGitHub(options GitHubOptions, client *outbound.Client) *Provider {
	options.AuthorizeURL = cmp.Or(options.AuthorizeURL, defaultGitHubAuthorizeURL)
	options.TokenURL = cmp.Or(options.TokenURL, defaultGitHubTokenURL)
	options.APIURL = strings.TrimRight(cmp.Or(options.APIURL, defaultGitHubAPIURL), "/")
	return &Provider{
		name: GitHub, client: client, now: clockOr(options.Now), protocol: gitHub{options, client},
		problem: checkSettings(options.ClientID, options.ClientSecret,
			setting{"authorize URL", options.AuthorizeURL}, setting{"token URL", options.TokenURL}, setting{"API URL", options.APIURL}),
	}
}

type gitHub struct {
	options GitHubOptions
	client  *outbound.Client
}

type gitHubUser struct {
	ID    int64  `json:"id"`
	Login string `json:"login"`
	Name  string `json:"name"`
}

type gitHubEmail struct {
	Email    string `json:"email"`
	Primary  bool   `json:"primary"`
	Verified bool   `json:"verified"`
}

func (g gitHub) config(context.Context) (oauth2.Config, error) {
	return oauth2.Config{
		ClientID: g.options.ClientID, ClientSecret: g.options.ClientSecret, Scopes: []string{"user:email"},
		Endpoint: oauth2.Endpoint{AuthURL: g.options.AuthorizeURL, TokenURL: g.options.TokenURL},
	}, nil
}

func (gitHub) parameters(attempt Attempt) []oauth2.AuthCodeOption {
	if attempt.Fresh {
		return []oauth2.AuthCodeOption{oauth2.SetAuthURLParam("prompt", "select_account")}
	}
	return nil
}

func (g gitHub) identify(ctx context.Context, token *oauth2.Token, _ Attempt) (Identity, error) {
	user, err := fetch[gitHubUser](ctx, g.client, resource{"GitHub's user endpoint", g.options.APIURL + "/user", token})
	if err != nil {
		return Identity{}, err
	}
	if user.ID == 0 {
		return Identity{}, refused("GitHub named no user")
	}
	emails, err := fetch[[]gitHubEmail](ctx, g.client, resource{"GitHub's email endpoint", g.options.APIURL + "/user/emails?per_page=100", token})
	if err != nil {
		return Identity{}, err
	}
	identity := Identity{Provider: GitHub, Subject: strconv.FormatInt(user.ID, 10), Name: user.Name, Nickname: user.Login}
	for _, email := range emails {
		if email.Primary && email.Verified {
			identity.Email, identity.EmailVerified = email.Email, true
		}
	}
	return identity, nil
}
