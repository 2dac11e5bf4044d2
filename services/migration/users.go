package migration

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/twofauth"
	"github.com/twofold/twofold/projections/userview"
)

func (p *planner) planUsers() {
	names := claims(p.source.Users, func(user twofauth.User) string { return user.Name })
	emails := claims(p.source.Users, func(user twofauth.User) string { return user.Email })
	for _, user := range p.source.Users {
		profile := userview.CleanProfile(p.nameOf(user, names), p.emailOf(user, emails))
		registration := events.Registration{Profile: profile, Password: p.passwordOf(user)}
		p.add(events.UserRegistered{User: events.UserID(user.ID), Sealed: events.Seal(registration)})
		p.Report.Moved.Users++
		if user.Admin {
			p.promote(user.ID)
		}
	}
	if first := p.source.Users[0].ID; p.Report.Moved.Administrators == 0 {
		p.promote(first)
		p.Report.change(ofUser("the role", first), "there was no administrator, so the first user becomes one")
	}
}

func (p *planner) promote(user int64) {
	p.add(events.UserPromoted{User: events.UserID(user)})
	p.Report.Moved.Administrators++
}

// holders says who has each name or email, whatever its case.
type holders map[string]int64

func folded(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// claims gives a text that several users have to the oldest of them.
func claims(users []twofauth.User, textOf func(twofauth.User) string) holders {
	h := holders{}
	for _, user := range slices.Backward(users) {
		h[folded(textOf(user))] = user.ID
	}
	delete(h, "")
	return h
}

// spare claims a text that nobody has, trying the user's ID as a number first.
func (h holders) spare(user int64, numbered func(int64) string) string {
	number := user
	for h[folded(numbered(number))] != 0 {
		number++
	}
	h[folded(numbered(number))] = user
	return numbered(number)
}

func (p *planner) nameOf(user twofauth.User, names holders) string {
	holder := names[folded(user.Name)]
	if holder == user.ID {
		return user.Name
	}
	p.Report.change(ofUser("the name", user.ID), clash(holder)+", so it gets a number")
	return names.spare(user.ID, func(n int64) string { return fmt.Sprintf("%s %d", cmp.Or(strings.TrimSpace(user.Name), "User"), n) })
}

func (p *planner) emailOf(user twofauth.User, emails holders) string {
	holder := emails[folded(user.Email)]
	if holder == user.ID {
		return user.Email
	}
	standIn := emails.spare(user.ID, func(n int64) string { return fmt.Sprintf("user-%d@%s", n, userview.MigratedDomain) })
	p.Report.change(ofUser("the email", user.ID), clash(holder)+"; tell them to sign in as "+standIn+" and choose another")
	return standIn
}

func clash(holder int64) string {
	if holder == 0 {
		return "it is empty"
	}
	return fmt.Sprintf("user %d has the same, if case is ignored", holder)
}

func (p *planner) passwordOf(user twofauth.User) events.Password {
	if hash := user.PasswordHash; hash == "" || strings.HasPrefix(hash, "$2") || strings.HasPrefix(hash, "$argon2") {
		return events.Password{Hash: hash}
	}
	p.Report.leave(ofUser("the password", user.ID), "its hash is neither bcrypt nor Argon2; twofold users recover prints a reset link")
	return events.Password{}
}
