package state

import (
	"time"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
	"github.com/twofold/twofold/projections/userview"
)

// ErrUnauthenticated means that a caller's sign-in or token is not, or is no
// longer, valid.
var ErrUnauthenticated = refusal.New(refusal.Unauthenticated, "Sign in to continue.")

// Caller is who asks, and on what grounds. It is a claim: every command and
// query checks it against the state that it runs on, so a revocation reaches
// even a request that is already under way.
type Caller struct {
	Actor events.Actor
	// Token is set for a bearer of a personal access token.
	Token events.TokenID
	// SignIn is set for any other user.
	SignIn SignIn
	Client events.Client
	// AboutCredentials marks a request that concerns only the caller's own ways
	// in. It is all that SSO-only mode leaves to a member who signed in otherwise,
	// so that they can still link an identity or sign out.
	AboutCredentials bool
}

// SignIn is a user's proof of who they are.
type SignIn struct {
	Method events.SignInMethod `json:"method"`
	At     time.Time           `json:"at"`
	// Generation is the user's at the time.
	Generation int `json:"generation"`
	// Passkey or Provider names the credential with which the sign-in ends.
	Passkey  events.PasskeyID `json:"passkey,omitempty"`
	Provider events.Provider  `json:"provider,omitempty"`
}

// Detached returns the caller with a sign-in that outlasts its passkey or link,
// for a user who removes that themselves.
func (c Caller) Detached() Caller {
	c.SignIn.Passkey, c.SignIn.Provider = "", ""
	return c
}

// Callers who need no credentials, because no request can claim to be them.
var (
	System   = Caller{Actor: events.System}
	Operator = Caller{Actor: events.Operator}
)

// Anonymous returns a caller who has not signed in.
func Anonymous(client events.Client) Caller { return Caller{Actor: events.Anonymous, Client: client} }

// authenticate returns the caller's user, or the zero User if it is not one.
func (s *State) authenticate(caller Caller, now time.Time) (userview.User, error) {
	switch caller.Actor {
	case events.Anonymous, events.Operator, events.System, events.SSO:
		return userview.User{}, nil
	}
	id, _ := caller.Actor.User()
	user, exists := s.Users.Get(id)
	if !exists || !s.honours(caller, user, now) {
		return userview.User{}, ErrUnauthenticated
	}
	return user, nil
}

func (s *State) honours(caller Caller, user userview.User, now time.Time) bool {
	if caller.Token == "" {
		return s.stands(caller.SignIn, user) && (caller.AboutCredentials || !s.suspends(caller.SignIn, user))
	}
	token, exists := s.Credentials.Tokens.Get(caller.Token)
	return exists && token.User == user.ID && token.Live(now) && !s.TokensSuspended(user)
}

// stands reports whether what a sign-in rested on is still there.
func (s *State) stands(signIn SignIn, user userview.User) bool {
	switch {
	case signIn.Method == "" || signIn.Generation != user.Generation:
		return false
	case signIn.Passkey != "":
		_, exists := s.Credentials.Passkeys.Get(signIn.Passkey)
		return exists
	case signIn.Provider != "":
		identity, exists := s.Credentials.Identities.Get(user.ID, signIn.Provider)
		return exists && !signIn.At.Before(identity.LinkedAt)
	}
	return true
}

func (s *State) suspends(signIn SignIn, user userview.User) bool {
	return signIn.Method != events.BySSO && signIn.Method != events.ByProxy && s.HeldToSSO(user)
}

// SignIn returns the caller that a user becomes by signing in now, and the
// event that tells of it.
func (m Moment) SignIn(user userview.User, method events.SignInMethod) (Caller, events.Event) {
	proof := SignIn{Method: method, At: m.Now, Generation: user.Generation}
	return Caller{Actor: user.ID.Actor(), SignIn: proof, Client: m.Caller.Client}, events.SignedIn{User: user.ID, Method: method}
}

// NoteFailedSignIn is the command to record a failed attempt, if it was aimed at a
// user. It is here because every way in needs it.
type NoteFailedSignIn events.SignInFailed

// Decide implements writer.Command.
func (c NoteFailedSignIn) Decide(m Moment) ([]events.Event, error) {
	if _, exists := m.Users.Get(c.User); !exists {
		return nil, nil
	}
	return []events.Event{events.SignInFailed(c)}, nil
}
