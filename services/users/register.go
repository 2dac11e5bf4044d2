package users

import (
	"cmp"
	"context"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/settingsview"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ErrRegistrationClosed means that an administrator has closed registration.
var ErrRegistrationClosed = refusal.New(refusal.Disallowed, "Registration is closed. Ask an administrator for an account.")

// RegisterUser is a visitor making their own account, and signing in with it.
// The first account becomes the administrator.
type RegisterUser struct {
	Applicant
	MaySetUp bool
}

// Decide answers with the new user as a caller.
func (c RegisterUser) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	first := m.Users.Count() == 0
	if err := cmp.Or(m.RequireLocalSignIn(c.Profile.Email), c.check(m)); err != nil {
		return state.Caller{}, nil, err
	}
	switch {
	case first && !c.MaySetUp:
		return state.Caller{}, nil, ErrSetupCode
	case m.Settings.On(settingsview.DisableRegistration):
		return state.Caller{}, nil, ErrRegistrationClosed
	}
	id := m.Users.NextID()
	decided := []events.Event{c.registered(id, false)}
	if first {
		decided = append(decided, events.UserPromoted{User: id})
	}
	caller, signedIn := m.SignIn(userview.User{ID: id}, events.ByPassword)
	return caller, append(decided, signedIn), nil
}

// Visitor is someone who asks to register.
type Visitor struct {
	Client    events.Client
	SetupCode string
	// OnThisMachine means that the request named a loopback host, and shows no
	// sign of a proxy.
	OnThisMachine bool
}

// Register creates a visitor's account, and returns them signed in.
func (s *Service) Register(ctx context.Context, visitor Visitor, form Application) (caller state.Caller, err error) {
	caller = state.Anonymous(visitor.Client)
	command := RegisterUser{Applicant: form.applicant(), MaySetUp: s.setup.Admits(visitor.SetupCode, visitor.OnThisMachine)}
	if err := rehearse(ctx, s, caller, command); err != nil {
		return caller, err
	}
	if command.PasswordHash, err = s.hasher.Hash(ctx, form.Password); err != nil {
		return caller, err
	}
	return writer.Answer(ctx, s.writer, caller, command)
}
