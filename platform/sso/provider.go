// Package sso signs people in through OpenID Connect or GitHub, by the code
// flow with PKCE.
//
// It keeps nothing between the two halves of a sign-in. The caller stores the
// [Attempt] from [Provider.Begin] where only that browser can claim it, and
// hands it to [Provider.Finish] at most once.
package sso

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"net/url"
	"time"

	"golang.org/x/oauth2"

	"github.com/twofold/twofold/platform/outbound"
)

// The providers' names.
const (
	OpenID = "openid"
	GitHub = "github"
)

// AttemptLifetime is how long a person may take at the provider.
const AttemptLifetime = 10 * time.Minute

// Identity is who the provider says has signed in.
type Identity struct {
	Provider string
	// Subject is the person's lasting ID at the provider. It is never empty.
	Subject  string
	Name     string
	Nickname string
	// Email may be empty. Unless EmailVerified, anyone could have typed it.
	Email         string
	EmailVerified bool
	Groups        []string
	// HasGroups tells an empty groups claim from none at all.
	HasGroups bool
	// AuthenticatedAt is when the person last proved themselves to the
	// provider, if a verified ID token says so; otherwise zero.
	AuthenticatedAt time.Time
}

// Request describes a sign-in to begin.
type Request struct {
	// RedirectURL is the callback, as registered with the provider.
	RedirectURL string
	// Fresh asks the provider to authenticate the person anew. Finish refuses
	// an ID token that shows it did not; see [Identity.AuthenticatedAt] for
	// whether there was proof. GitHub can only be made to ask which account.
	Fresh bool
}

// Attempt is a sign-in under way. It is secret, and survives encoding as JSON.
type Attempt struct {
	Provider    string    `json:"provider"`
	State       string    `json:"state"`
	Nonce       string    `json:"nonce"`
	Verifier    string    `json:"verifier"`
	RedirectURL string    `json:"redirect_url"`
	Fresh       bool      `json:"fresh"`
	StartedAt   time.Time `json:"started_at"`
}

// Provider is one place to sign in. It is safe for concurrent use.
type Provider struct {
	name     string
	problem  error
	protocol protocol
	client   *outbound.Client
	now      func() time.Time
}

// protocol is what OpenID Connect and GitHub do differently.
type protocol interface {
	config(ctx context.Context) (oauth2.Config, error)
	parameters(attempt Attempt) []oauth2.AuthCodeOption
	identify(ctx context.Context, token *oauth2.Token, attempt Attempt) (Identity, error)
}

// Name is [OpenID] or [GitHub].
func (p *Provider) Name() string { return p.name }

// Check says what the options lack, as an [ErrMisconfigured], without touching the network.
func (p *Provider) Check() error { return p.problem }

// Begin returns where to send the browser, and the attempt to keep until it returns.
func (p *Provider) Begin(ctx context.Context, request Request) (string, Attempt, error) {
	config, err := p.config(ctx, request.RedirectURL)
	if err != nil {
		return "", Attempt{}, err
	}
	attempt := Attempt{
		Provider: p.name, State: rand.Text(), Nonce: rand.Text(), Verifier: oauth2.GenerateVerifier(),
		RedirectURL: request.RedirectURL, Fresh: request.Fresh, StartedAt: p.now(),
	}
	parameters := append(p.protocol.parameters(attempt), oauth2.S256ChallengeOption(attempt.Verifier))
	return config.AuthCodeURL(attempt.State, parameters...), attempt, nil
}

// Finish takes the callback's query and returns who signed in. Every error
// matches one of [ErrMisconfigured], [ErrUnreachable] and [ErrRefused].
func (p *Provider) Finish(ctx context.Context, attempt Attempt, callback url.Values) (Identity, error) {
	if err := p.checkCallback(attempt, callback); err != nil {
		return Identity{}, err
	}
	config, err := p.config(ctx, attempt.RedirectURL)
	if err != nil {
		return Identity{}, err
	}
	token, err := exchange(ctx, p.client, config, callback.Get("code"), attempt.Verifier)
	if err != nil {
		return Identity{}, err
	}
	return p.protocol.identify(ctx, token, attempt)
}

func (p *Provider) config(ctx context.Context, redirectURL string) (oauth2.Config, error) {
	if p.problem != nil {
		return oauth2.Config{}, p.problem
	}
	config, err := p.protocol.config(ctx)
	config.RedirectURL = redirectURL
	return config, err
}

func (p *Provider) checkCallback(attempt Attempt, callback url.Values) error {
	switch {
	case attempt.Provider != p.name || !matches(attempt.State, callback.Get("state")):
		return refused("the state is not that of a sign-in begun in this browser")
	case p.now().Sub(attempt.StartedAt) > AttemptLifetime:
		return refused("the sign-in took too long and has expired")
	case callback.Has("error"):
		return oauthFailure("the provider", callback.Get("error"))
	case callback.Get("code") == "":
		return refused("the provider sent no code")
	}
	return nil
}

// matches compares in constant time; an empty secret matches nothing.
func matches(secret, given string) bool {
	return secret != "" && subtle.ConstantTimeCompare([]byte(secret), []byte(given)) == 1
}

func clockOr(now func() time.Time) func() time.Time {
	if now == nil {
		return time.Now
	}
	return now
}
