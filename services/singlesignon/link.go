package singlesignon

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/services/writer"
)

// Refusals of unlinking.
var (
	ErrFounding = refusal.New(refusal.Rejected, "Your account was made through this provider, so the link stays.")
	ErrLastWay  = refusal.New(refusal.Rejected, "This site uses single sign-on only, and this is your only way in.")
)

// LinkIdentity lets the caller sign in with an identity that they have just
// proved. Nobody can link one for someone else.
type LinkIdentity struct {
	Provider events.Provider
	Subject  string
}

// Decide implements writer.Command.
func (c LinkIdentity) Decide(m state.Moment) ([]events.Event, error) {
	if err := cmp.Or(m.RequireSignIn(), requireEnabled(m)); err != nil {
		return nil, err
	}
	holder, taken := m.Credentials.Identities.WithSubject(c.Provider, c.Subject)
	switch _, linked := m.Credentials.Identities.Get(m.Me.ID, c.Provider); {
	case holder.User == m.Me.ID:
		return nil, nil
	case taken:
		return nil, ErrIdentityTaken
	case linked:
		return nil, ErrProviderLinked
	}
	return []events.Event{events.IdentityLinked{User: m.Me.ID, Provider: c.Provider, Sealed: events.Seal(events.Identity{Subject: c.Subject})}}, nil
}

// UnlinkIdentity ends the caller's link to a provider, if they have one.
type UnlinkIdentity struct{ Provider events.Provider }

// Decide answers with a caller whose sign-in outlasts the link.
func (c UnlinkIdentity) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	link, linked := m.Credentials.Identities.Get(m.Me.ID, c.Provider)
	switch err := m.RequireSignIn(); {
	case err != nil || !linked:
		return m.Caller, nil, err
	case link.Founding:
		return m.Caller, nil, ErrFounding
	case m.HeldToSSO(m.Me) && len(m.Credentials.Identities.Of(m.Me.ID)) == 1:
		return m.Caller, nil, ErrLastWay
	}
	decided := []events.Event{events.IdentityUnlinked{User: m.Me.ID, Provider: c.Provider}}
	if m.Caller.SignIn.Provider == c.Provider {
		return m.Caller.Detached(), decided, nil
	}
	return m.Caller, decided, nil
}

// Identities lists the caller's links, oldest first.
func (s *Service) Identities(ctx context.Context, caller state.Caller) ([]credentialview.Identity, error) {
	return state.Query(ctx, s.state, caller, func(m state.Moment) ([]credentialview.Identity, error) {
		return m.Credentials.Identities.Of(m.Me.ID), m.RequireUser()
	})
}

// Unlink ends the caller's link to a provider, and the sign-ins made through it.
// To keep this one, give the browser a session for the caller returned.
func (s *Service) Unlink(ctx context.Context, caller state.Caller, provider events.Provider) (state.Caller, error) {
	return writer.Answer(ctx, s.writer, caller, UnlinkIdentity{provider})
}
