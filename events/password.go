package events

// PasswordChanged replaces a password and ends the user's sign-ins.
type PasswordChanged struct {
	User UserID `json:"user"`
	Sealed[Password]
}

var _ = define[PasswordChanged](Change, "A user's password was replaced, which ends their other sign-ins.")

func (PasswordChanged) Type() Type         { return "twofold.password.changed" }
func (e PasswordChanged) Subject() Subject { return e.User.Subject() }
func (PasswordChanged) Story() string      { return "{actor} changed {user}'s password" }

// PasswordRehashed stores a stronger hash of the same password.
type PasswordRehashed struct {
	User UserID `json:"user"`
	Sealed[Password]
}

var _ = define[PasswordRehashed](Change, "A sign-in upgraded the hash of an unchanged password.")

func (PasswordRehashed) Type() Type         { return "twofold.password.rehashed" }
func (e PasswordRehashed) Subject() Subject { return e.User.Subject() }
func (PasswordRehashed) Story() string      { return "{user}'s password got a stronger hash" }
