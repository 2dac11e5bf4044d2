package userview

import (
	"slices"
	"strings"
)

// standInDomains are those that [Users.StandInEmail] is given.
var standInDomains = []string{"remote", "openid", "github"}

// HasMailbox reports whether the user's email is their own, rather than a
// stand-in that a mail server might complete into someone else's.
func (u User) HasMailbox() bool {
	at := strings.LastIndexByte(u.Email, '@')
	return at > 0 && !slices.Contains(standInDomains, u.Email[at+1:])
}
