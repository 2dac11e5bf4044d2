package signin

import (
	"cmp"
	"context"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/state"
	"github.com/twofold/twofold/projections/userview"
	"github.com/twofold/twofold/services/writer"
)

// ErrWrongCredentials does not say which of the two was wrong.
var ErrWrongCredentials = refusal.New(refusal.WrongCredentials, "The email or password is wrong.")

// SignInWithPassword lets in a user whose password matched.
type SignInWithPassword struct {
	User events.UserID
	// Generation is the user's when it matched, and must still be. The hash may
	// differ by now, since a parallel sign-in may have strengthened it.
	Generation int
	// Stronger, if set, is a new hash of the same password.
	Stronger string
}

// Decide answers with the user as a caller.
func (c SignInWithPassword) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	user, exists := m.Users.Get(c.User)
	if !exists || user.Generation != c.Generation || m.PasskeyOnly(user) {
		return state.Caller{}, nil, ErrWrongCredentials
	}
	if m.HeldToSSO(user) {
		return state.Caller{}, nil, state.ErrSSOOnly
	}
	caller, signedIn := m.SignIn(user, events.ByPassword)
	if c.Stronger == "" {
		return caller, []events.Event{signedIn}, nil
	}
	user.Password.Hash = c.Stronger
	return caller, []events.Event{signedIn, events.PasswordRehashed{User: user.ID, Sealed: events.Seal(user.Password)}}, nil
}

// WithPassword signs a user in. An unknown email is refused and locked out as a
// wrong password is, after as much work, and is not recorded.
func (s *Service) WithPassword(ctx context.Context, client events.Client, email, secret string) (caller state.Caller, err error) {
	stranger := state.Anonymous(client)
	user, err := state.Query(ctx, s.state, stranger, func(m state.Moment) (userview.User, error) {
		user, exists := m.Users.WithEmail(email)
		if exists && m.PasskeyOnly(user) {
			user.Password = events.Password{} // so that nothing shows whether it was right
		}
		return user, cmp.Or(m.RequireLocalSignIn(email), required(email, secret))
	})
	if err != nil {
		return stranger, err
	}
	err = s.guard.Login(ctx, client.Address, email, func() (err error) {
		caller, err = s.tryPassword(ctx, stranger, user, secret)
		return err
	})
	return caller, err
}

func (s *Service) tryPassword(ctx context.Context, stranger state.Caller, user userview.User, secret string) (state.Caller, error) {
	matches, err := s.hasher.Matches(ctx, user.Password.Hash, secret)
	if err != nil {
		return stranger, err
	}
	if !matches {
		return stranger, cmp.Or(s.noteFailure(ctx, stranger, user.ID), error(ErrWrongCredentials))
	}
	command := SignInWithPassword{User: user.ID, Generation: user.Generation}
	if s.hasher.Outdated(user.Password.Hash) {
		if command.Stronger, err = s.hasher.Hash(ctx, secret); err != nil {
			return stranger, err
		}
	}
	return writer.Answer(ctx, s.writer, stranger, command)
}

// noteFailure waits for the disk whether or not there is a user to record it for.
func (s *Service) noteFailure(ctx context.Context, stranger state.Caller, user events.UserID) error {
	if err := s.writer.Run(ctx, stranger, state.NoteFailedSignIn{User: user, Method: events.ByPassword}); err != nil || user != 0 {
		return err
	}
	return s.ballast.Put(ctx, "", struct{}{})
}

func required(email, secret string) error {
	var problems refusal.Fields
	if strings.TrimSpace(email) == "" {
		problems.Add("email", "The email is required.")
	}
	if secret == "" {
		problems.Add("password", "The password is required.")
	}
	return problems.Err()
}
