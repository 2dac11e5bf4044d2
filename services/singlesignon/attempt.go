package singlesignon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/projections/state"
)

// Departure is a browser about to be sent to a provider.
type Departure struct {
	Provider events.Provider
	// Browser is a secret that only that browser has.
	Browser string
	// Next is the route to come back to.
	Next string
	// MaySetUp means that the visitor may create the first account.
	MaySetUp bool
}

// attempt holds nothing personal.
type attempt struct {
	Protocol sso.Attempt `json:"protocol"`
	Next     string      `json:"next"`
	MaySetUp bool        `json:"may_set_up"`
	// Linker is set if the identity is to be linked to this user.
	Linker events.Actor `json:"linker,omitempty"`
}

// BeginSignIn returns where to send a visitor's browser.
func (s *Service) BeginSignIn(ctx context.Context, client events.Client, departure Departure) (string, error) {
	return s.begin(ctx, state.Anonymous(client), departure, "")
}

// BeginLink returns where to send the caller's browser to link an identity.
func (s *Service) BeginLink(ctx context.Context, caller state.Caller, departure Departure) (string, error) {
	if err := s.state.Check(ctx, caller, state.Moment.RequireSignIn); err != nil {
		return "", err
	}
	return s.begin(ctx, caller, departure, caller.Actor)
}

func (s *Service) begin(ctx context.Context, caller state.Caller, departure Departure, linker events.Actor) (string, error) {
	if err := s.guard.Attempt(ctx, caller.Client.Address); err != nil {
		return "", err
	}
	provider, err := s.provider(departure.Provider)
	if err := cmp.Or(err, s.state.Check(ctx, caller, requireEnabled)); err != nil {
		return "", err
	}
	// Whoever last used the provider in this browser must not be linked unasked.
	address, protocol, err := provider.Begin(ctx, sso.Request{RedirectURL: s.callback(departure.Provider), Fresh: linker != ""})
	if errors.Is(err, sso.ErrMisconfigured) {
		return "", s.failed(CodeBadSetup, departure.Provider, err)
	} else if err != nil {
		return "", s.failed(CodeFailed, departure.Provider, err)
	}
	begun := attempt{Protocol: protocol, Next: departure.Next, MaySetUp: departure.MaySetUp, Linker: linker}
	return address, s.attempts.Put(ctx, attemptKey(departure.Browser, protocol.State), begun)
}

func attemptKey(browser, oauthState string) string { return fmt.Sprintf("%q %q", browser, oauthState) }

// Callback is a browser that a provider has sent back.
type Callback struct {
	Provider events.Provider
	Browser  string
	Query    url.Values
}

// Arrival is how a visit to a provider ended well.
type Arrival struct {
	// Caller is who signed in, unless Linked.
	Caller state.Caller
	// Linked means that the identity was linked to the user already signed in.
	Linked bool
	Next   string
}

// Finish uses up the attempt that a callback belongs to. The caller is whoever
// the browser is signed in as, if anyone.
func (s *Service) Finish(ctx context.Context, caller state.Caller, callback Callback) (Arrival, error) {
	provider, err := s.provider(callback.Provider)
	if err != nil {
		return Arrival{}, err
	}
	entry, err := s.attempts.Take(ctx, attemptKey(callback.Browser, callback.Query.Get("state")))
	if err := cmp.Or(err, s.state.Check(ctx, caller, requireEnabled)); err != nil {
		return Arrival{}, err
	}
	begun := entry.Value
	if !entry.Found || (begun.Linker != "" && begun.Linker != caller.Actor) {
		return Arrival{}, ErrNoAttempt
	}
	identity, err := provider.Finish(ctx, begun.Protocol, callback.Query)
	if err != nil {
		return Arrival{}, s.failed(CodeFailed, callback.Provider, err)
	}
	arrival := Arrival{Next: begun.Next, Linked: begun.Linker != ""}
	if arrival.Linked {
		return arrival, s.writer.Run(ctx, caller, LinkIdentity{Provider: callback.Provider, Subject: identity.Subject})
	}
	arrival.Caller, err = s.signIn(ctx, caller.Client, identity, begun.MaySetUp)
	return arrival, err
}
