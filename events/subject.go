package events

import (
	"strconv"
	"strings"
)

// IDs count from 1 and are never used again after a deletion.
type (
	// UserID identifies a person.
	UserID int64
	// AccountID identifies a 2FA account.
	AccountID int64
	// IconID identifies a stored icon.
	IconID int64
)

// SubjectKind is a kind of thing that has an encryption key of its own.
type SubjectKind string

// The kinds of subject.
const (
	InstanceSubject SubjectKind = "instance"
	UserSubject     SubjectKind = "user"
	AccountSubject  SubjectKind = "account"
	IconSubject     SubjectKind = "icon"
)

// Subject is who or what an event is about. Destroying a subject's key erases
// the sealed part of all its events.
type Subject struct {
	Kind SubjectKind
	ID   int64
}

// Instance is the subject of events about the installation as a whole.
func Instance() Subject { return Subject{Kind: InstanceSubject} }

// Subject returns the user as a subject.
func (id UserID) Subject() Subject { return Subject{UserSubject, int64(id)} }

// Subject returns the account as a subject.
func (id AccountID) Subject() Subject { return Subject{AccountSubject, int64(id)} }

// Subject returns the icon as a subject.
func (id IconID) Subject() Subject { return Subject{IconSubject, int64(id)} }

// String gives "instance", or the kind and ID, as in "user/3".
func (s Subject) String() string {
	if s.Kind == InstanceSubject {
		return string(s.Kind)
	}
	return string(s.Kind) + "/" + strconv.FormatInt(s.ID, 10)
}

// Actor is who caused an event: "user/3", or one of the constants.
type Actor string

// The actors who are not users.
const (
	// Anonymous has not signed in.
	Anonymous Actor = "anonymous"
	// Operator ran a command on the server's machine.
	Operator Actor = "operator"
	// System is Twofold itself.
	System Actor = "system"
	// SSO is the identity provider, whose groups can decide a role.
	SSO Actor = "sso"
)

// Actor returns the user as an actor.
func (id UserID) Actor() Actor { return Actor(id.Subject().String()) }

// User returns the user who acted, if it was one.
func (a Actor) User() (UserID, bool) {
	digits, isUser := strings.CutPrefix(string(a), string(UserSubject)+"/")
	if !isUser {
		return 0, false
	}
	id, err := strconv.ParseUint(digits, 10, 63)
	if err != nil {
		return 0, false
	}
	return UserID(id), true
}
