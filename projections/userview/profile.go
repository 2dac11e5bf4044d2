package userview

import (
	"fmt"
	"net/mail"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twofold/twofold/events"
	"github.com/twofold/twofold/platform/refusal"
)

// Limits on what people type, in characters.
const (
	maxProfileLength  = 191
	minPasswordLength = 8
	maxPasswordLength = 1024
)

// CleanProfile returns a name and email in the form in which they are stored.
func CleanProfile(name, email string) events.Profile {
	return events.Profile{Name: strings.TrimSpace(name), Email: fold(email)}
}

// ValidEmail reports whether text is one plain address.
func ValidEmail(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text && !strings.ContainsFunc(text, unicode.IsSpace)
}

// CheckProfile lists what stops a user, or someone new if id is 0, from having
// this profile.
func (u *Users) CheckProfile(id events.UserID, profile events.Profile) (problems refusal.Fields) {
	check := func(field, value string, holder events.UserID) {
		switch {
		case value == "":
			problems.Add(field, fmt.Sprintf("The %s is required.", field))
		case utf8.RuneCountInString(value) > maxProfileLength:
			problems.Add(field, fmt.Sprintf("The %s may have at most %d characters.", field, maxProfileLength))
		case holder != 0 && holder != id:
			problems.Add(field, fmt.Sprintf("This %s is already taken.", field))
		}
	}
	check("name", profile.Name, u.byName[fold(profile.Name)])
	check("email", profile.Email, u.byEmail[fold(profile.Email)])
	if !ValidEmail(profile.Email) {
		problems.Add("email", "The email must be a valid address, such as ada@example.org.")
	}
	return problems
}

// CheckPassword lists what is wrong with a new password.
func CheckPassword(password, confirmation string) (problems refusal.Fields) {
	switch length := utf8.RuneCountInString(password); {
	case length < minPasswordLength:
		problems.Add("password", fmt.Sprintf("The password must have at least %d characters.", minPasswordLength))
	case length > maxPasswordLength:
		problems.Add("password", fmt.Sprintf("The password may have at most %d characters.", maxPasswordLength))
	case password != confirmation:
		problems.Add("password", "The password and its confirmation differ.")
	}
	return problems
}
