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
	// Matched is the hash that it matched, which must still be the user's.
	Matched string
	// Stronger, if set, is a new hash of the same password.
	Stronger string
}

// Decide answers with the user as a caller.
func (c SignInWithPassword) Decide(m state.Moment) (state.Caller, []events.Event, error) {
	user, exists := m.Users.Get(c.User)
	if !exists || user.Password.Hash != c.Matched {
		return state.Caller{}, nil, ErrWrongCredentials
	}
	caller, signedIn := m.SignIn(user, events.ByPassword)
	if c.Stronger == "" {
		return caller, []events.Event{signedIn}, nil
	}
	user.Password.Hash = c.Stronger
	return caller, []events.Event{signedIn, events.PasswordRehashed{User: user.ID, Sealed: events.Seal(user.Password)}}, nil
}

// WithPassword signs a user in. An unknown email is refused as a wrong password
// is, after as much hashing, and is not recorded.
func (s *Service) WithPassword(ctx context.Context, client events.Client, email, secret string) (state.Caller, error) {
	stranger := state.Anonymous(client)
	if err := required(email, secret); err != nil {
		return stranger, err
	}
	user, err := state.Query(ctx, s.state, stranger, func(m state.Moment) (userview.User, error) {
		user, _ := m.Users.WithEmail(email)
		return user, nil
	})
	if err != nil {
		return stranger, err
	}
	matches, err := s.hasher.Matches(ctx, user.Password.Hash, secret)
	if err != nil {
		return stranger, err
	}
	if !matches {
		return stranger, cmp.Or(s.writer.Run(ctx, stranger, NoteFailure{user.ID, events.ByPassword}), error(ErrWrongCredentials))
	}
	command := SignInWithPassword{User: user.ID, Matched: user.Password.Hash}
	if s.hasher.Outdated(user.Password.Hash) {
		if command.Stronger, err = s.hasher.Hash(ctx, secret); err != nil {
			return stranger, err
		}
	}
	return writer.Answer(ctx, s.writer, stranger, command)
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

// NoteFailure records a failed sign-in, if it was aimed at a user.
type NoteFailure struct {
	User   events.UserID
	Method events.SignInMethod
}

// Decide implements writer.Command.
func (c NoteFailure) Decide(m state.Moment) ([]events.Event, error) {
	if _, exists := m.Users.Get(c.User); !exists {
		return nil, nil
	}
	return []events.Event{events.SignInFailed{User: c.User, Method: c.Method}}, nil
}
