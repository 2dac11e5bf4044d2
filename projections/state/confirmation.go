package state

import (
	"time"

	"github.com/twofold/twofold/events"
)

// FreshSignIn is how long a sign-in confirms a step that cannot be undone, for
// someone who is not asked for a password.
const FreshSignIn = 5 * time.Minute

// AsksPassword reports whether only their password confirms such a step of the
// caller's. Someone whom a proxy or a provider manages may have one that nobody
// knows, from a migration or an administrator's reset, and no way to set another.
func (m Moment) AsksPassword() bool {
	method := m.Caller.SignIn.Method
	managed := method == events.ByProxy || (method == events.BySSO && (m.Credentials.Identities.Founded(m.Me.ID) || m.HeldToSSO(m.Me)))
	return m.Me.Password.Hash != "" && !managed
}

// FreshlySignedIn reports whether the caller signed in within [FreshSignIn]. A
// token never has.
func (m Moment) FreshlySignedIn() bool {
	return m.Caller.Token == "" && m.Now.Sub(m.Caller.SignIn.At) <= FreshSignIn
}
