// Package credentialview is the read model of what, beside a password, lets a
// user in.
package credentialview

import "github.com/twofold/twofold/events"

// Credentials is the read model. The zero value is ready to use.
type Credentials struct {
	Tokens     Tokens
	Links      Links
	Passkeys   Passkeys
	Identities Identities
}

// Apply folds one event.
func (c *Credentials) Apply(r events.Recorded) {
	c.Tokens.apply(r)
	c.Links.apply(r)
	c.Passkeys.apply(r)
	c.Identities.apply(r)
}
