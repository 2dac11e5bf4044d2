package events

// UserPromoted makes a user an administrator.
type UserPromoted struct {
	User UserID `json:"user"`
}

var _ = define[UserPromoted](Change, "A user became an administrator.")

func (UserPromoted) Type() Type         { return "twofold.user.promoted" }
func (e UserPromoted) Subject() Subject { return e.User.Subject() }
func (UserPromoted) Story() string      { return "{actor} promoted {user} to administrator" }
func (e UserPromoted) OwnStory() string {
	if e.User == 1 {
		return "{actor} became the first administrator"
	}
	return "{actor} became an administrator"
}

// UserDemoted makes an administrator a member.
type UserDemoted struct {
	User UserID `json:"user"`
}

var _ = define[UserDemoted](Change, "A user ceased to be an administrator.")

func (UserDemoted) Type() Type         { return "twofold.user.demoted" }
func (e UserDemoted) Subject() Subject { return e.User.Subject() }
func (UserDemoted) Story() string      { return "{actor} demoted {user} to member" }
func (UserDemoted) OwnStory() string   { return "{actor} stepped down as administrator" }

// AuditorToggled gives or takes the right to read history.
type AuditorToggled struct {
	User    UserID `json:"user"`
	Enabled bool   `json:"enabled"`
}

var _ = define[AuditorToggled](Change, "A user became an auditor, or ceased to be one.")

func (AuditorToggled) Type() Type         { return "twofold.auditor.toggled" }
func (e AuditorToggled) Subject() Subject { return e.User.Subject() }
func (e AuditorToggled) Story() string {
	if e.Enabled {
		return "{actor} made {user} an auditor"
	}
	return "{actor} took the auditor role from {user}"
}
