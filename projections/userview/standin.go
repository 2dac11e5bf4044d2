package userview

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
)

// Room is left for a provider's name and a number.
const maxStandIn = maxProfileLength - 24

var notInAddress = regexp.MustCompile("[^a-z0-9!#$%&'*+/=?^_`{|}~.-]|^\\.|\\.$|\\.\\.+")

// EmailFree reports whether a user, or someone new if id is 0, could have this email.
func (u *Users) EmailFree(id events.UserID, email string) bool {
	return u.CheckProfile(id, CleanProfile("", email)).Of("email") == ""
}

// StandInEmail makes up local@domain for someone who brings no email that can be
// believed. It is valid, and nobody else has it.
func (u *Users) StandInEmail(id events.UserID, local, domain string) string {
	local = notInAddress.ReplaceAllString(shorten(fold(local)), "-")
	email := local + "@" + domain
	for n := 2; taken(u.byEmail, email, id); n++ {
		email = fmt.Sprintf("%s-%d@%s", local, n, domain)
	}
	return email
}

// FreeName returns wanted, shortened and numbered if it must be.
func (u *Users) FreeName(id events.UserID, wanted string) string {
	wanted = strings.TrimSpace(shorten(wanted))
	name := wanted
	for n := 2; taken(u.byName, name, id); n++ {
		name = fmt.Sprintf("%s %d", wanted, n)
	}
	return name
}

func taken(holders map[string]events.UserID, text string, id events.UserID) bool {
	holder := holders[fold(text)]
	return holder != 0 && holder != id
}

func shorten(text string) string {
	letters := []rune(text)
	return string(letters[:min(len(letters), maxStandIn)])
}

// MigratedDomain is the domain of a migrated user's stand-in, for an email that
// was missing or someone else's.
const MigratedDomain = "migrated.invalid"

// standInDomains has that, and those that [Users.StandInEmail] is given.
var standInDomains = []string{MigratedDomain, "remote", string(events.OpenID), string(events.GitHub)}

// HasMailbox reports whether the user's email is their own, rather than a
// stand-in, which reaches nobody or is completed into someone else's.
func (u User) HasMailbox() bool {
	at := strings.LastIndexByte(u.Email, '@')
	return at > 0 && !slices.Contains(standInDomains, u.Email[at+1:])
}
