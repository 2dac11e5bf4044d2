package state

import (
	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
)

// Refusals of someone who asks to manage how they sign in.
var (
	ErrProxySignsIn   = refusal.New(refusal.Unsupported, "The reverse proxy signs people in here, so this is not available.")
	ErrSignInRequired = refusal.New(refusal.Forbidden, "A token cannot change how its user signs in.")
)

// RequireSignIn passes a user who signed in to Twofold itself, and who may
// therefore manage their credentials.
func (m Moment) RequireSignIn() error {
	switch {
	case m.Me.ID == 0:
		return ErrUnauthenticated
	case m.Caller.Token != "":
		return ErrSignInRequired
	case m.Caller.SignIn.Method == events.ByProxy:
		return ErrProxySignsIn
	}
	return nil
}
