package events

import "encoding/json"

// Profile is how a user is known to others.
type Profile struct {
	Name  string `json:"name"`
	Email string `json:"email"`
}

// Password is a password's hash in PHC or bcrypt form. An empty hash matches
// no password.
type Password struct {
	Hash string `json:"hash,omitempty"`
	// ChosenByAdmin means that someone other than its user knows it.
	ChosenByAdmin bool `json:"chosen_by_admin,omitempty"`
}

// Registration is what a user starts with.
type Registration struct {
	Profile
	Password Password `json:"password"`
}

// NamedValue is a preference or setting with its JSON value.
type NamedValue struct {
	Name  string          `json:"name"`
	Value json.RawMessage `json:"value,omitempty"`
}

// UserRegistered is the start of a user.
type UserRegistered struct {
	User UserID `json:"user"`
	Sealed[Registration]
}

var _ = define[UserRegistered](Creation, "Someone registered, or an administrator created a user.")

func (UserRegistered) Type() Type         { return "twofold.user.registered" }
func (e UserRegistered) Subject() Subject { return e.User.Subject() }
func (UserRegistered) Story() string      { return "{actor} created {user}" }
func (UserRegistered) OwnStory() string   { return "{actor} registered" }
func (e UserRegistered) Entrant() UserID  { return e.User }

// ProfileUpdated replaces a user's name and email.
type ProfileUpdated struct {
	User UserID `json:"user"`
	Sealed[Profile]
}

var _ = define[ProfileUpdated](Change, "A user's name or email changed.")

func (ProfileUpdated) Type() Type         { return "twofold.profile.updated" }
func (e ProfileUpdated) Subject() Subject { return e.User.Subject() }
func (ProfileUpdated) Story() string      { return "{actor} updated {user}'s profile" }

// PreferenceSet stores one of a user's preferences.
type PreferenceSet struct {
	User UserID `json:"user"`
	Sealed[NamedValue]
}

var _ = define[PreferenceSet](Change, "One of a user's preferences changed.")

func (PreferenceSet) Type() Type         { return "twofold.preference.set" }
func (e PreferenceSet) Subject() Subject { return e.User.Subject() }
func (PreferenceSet) Story() string      { return "{actor} changed one of {user}'s preferences" }

// UserDeleted ends a user and all that they own.
type UserDeleted struct {
	User UserID `json:"user"`
}

var _ = define[UserDeleted](Erasure, "A user was deleted, with all that they own, and their personal data erased.")

func (UserDeleted) Type() Type         { return "twofold.user.deleted" }
func (e UserDeleted) Subject() Subject { return e.User.Subject() }
func (UserDeleted) Story() string      { return "{actor} deleted {user}" }
func (UserDeleted) OwnStory() string   { return "{actor} left, and erased their data" }
