package singlesignon

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/sso"
	"github.com/twofold/twofold/projections/credentialview"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// SignInWithIdentity lets in the user whom a provider's identity is linked to, or
// registers them. An email never finds a user by itself, and the restriction on
// emails does not apply.
type SignInWithIdentity struct {
	Identity sso.Identity
	MaySetUp bool
}

// Decide answers with the user as a caller.
func (c SignInWithIdentity) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	if err := requireEnabled(m); err != nil {
		return state.Caller{}, nil, err
	}
	link, linked := c.find(m)
	if !linked {
		return c.register(m)
	}
	user, _ := m.Users.Get(link.User)
	caller, signedIn := c.enter(m, user)
	// The stored subject, so that one spelt in another case renames nobody.
	profile := c.profile(m, user, link.Subject)
	if !link.Founding || profile == (events.Profile{Name: user.Name, Email: user.Email}) {
		return caller, []events.Event{signedIn}, nil
	}
	return caller, []events.Event{signedIn, events.ProfileUpdated{User: user.ID, Sealed: events.Seal(profile)}}, nil
}

func (c SignInWithIdentity) provider() events.Provider { return events.Provider(c.Identity.Provider) }

// find takes a subject in another case only together with the user's verified email.
func (c SignInWithIdentity) find(m state.Moment) (credentialview.Identity, bool) {
	if link, linked := m.Credentials.Identities.WithSubject(c.provider(), c.Identity.Subject); linked || !c.Identity.EmailVerified {
		return link, linked
	}
	user, _ := m.Users.WithEmail(c.Identity.Email)
	link, linked := m.Credentials.Identities.Get(user.ID, c.provider())
	return link, linked && strings.EqualFold(link.Subject, c.Identity.Subject)
}

func (c SignInWithIdentity) enter(m state.Moment, user userview.User) (state.Caller, events.Event) {
	caller, signedIn := m.SignIn(user, events.BySSO)
	caller.SignIn.Provider = c.provider()
	return caller, signedIn
}

func (c SignInWithIdentity) register(m state.Moment) (state.Caller, []events.Event, error) {
	first := m.Users.Count() == 0
	switch _, emailUsed := m.Users.WithEmail(c.Identity.Email); {
	case emailUsed:
		return state.Caller{}, nil, ErrEmailUsed
	case first && !c.MaySetUp:
		return state.Caller{}, nil, ErrFirstAccount
	case !first && m.Settings.On(settingsview.DisableRegistration) && !m.Settings.On(settingsview.KeepSSORegistrationEnabled):
		return state.Caller{}, nil, ErrNoRegister
	}
	user := userview.User{ID: m.Users.NextID()}
	decided := []events.Event{
		events.UserRegistered{User: user.ID, Sealed: events.Seal(events.Registration{Profile: c.profile(m, user, c.Identity.Subject)})},
		events.IdentityLinked{User: user.ID, Provider: c.provider(), Founding: true, Sealed: events.Seal(events.Identity{Subject: c.Identity.Subject})},
	}
	if first {
		decided = append(decided, events.UserPromoted{User: user.ID})
	}
	caller, signedIn := c.enter(m, user)
	return caller, append(decided, signedIn), nil
}

// profile takes only a verified email that nobody else has, since whoever reads
// a user's mail can reset their password.
func (c SignInWithIdentity) profile(m state.Moment, user userview.User, subject string) events.Profile {
	name := fmt.Sprintf("%s (%s@%s)", cmp.Or(c.Identity.Nickname, c.Identity.Name), subject, c.provider())
	email := user.Email
	if c.Identity.EmailVerified && m.Users.EmailFree(user.ID, c.Identity.Email) {
		email = c.Identity.Email
	} else if email == "" {
		email = m.Users.StandInEmail(user.ID, subject, string(c.provider()))
	}
	return userview.CleanProfile(m.Users.FreeName(user.ID, name), email)
}

// signIn gives up the caller only once their role follows their groups.
func (s *Service) signIn(ctx context.Context, client events.Client, identity sso.Identity, maySetUp bool) (state.Caller, error) {
	command := SignInWithIdentity{Identity: identity, MaySetUp: maySetUp || s.isFirstAdmin(identity)}
	caller, err := writer.Answer(ctx, s.writer, state.Anonymous(client), command)
	if err != nil || s.adminGroup == "" || command.provider() != events.OpenID {
		return caller, err
	}
	user, _ := caller.Actor.User()
	role := FollowGroup{User: user, Admin: slices.Contains(identity.Groups, s.adminGroup)}
	if err := s.writer.Run(ctx, state.Caller{Actor: events.SSO}, role); err != nil {
		return state.Caller{}, err
	}
	return caller, nil
}

// isFirstAdmin goes by nothing that a person can choose for themselves.
func (s *Service) isFirstAdmin(identity sso.Identity) bool {
	return s.firstAdmin == identity.Subject || s.firstAdmin == identity.Subject+"@"+identity.Provider ||
		(identity.EmailVerified && strings.EqualFold(s.firstAdmin, identity.Email))
}
