package events

import "strconv"

// Action names what a request asked for, as "noun.verb".
type Action string

// AccessDenied tells that a signed-in user was refused.
type AccessDenied struct {
	Action Action `json:"action"`
	// Account and User are what the request aimed at, if anything.
	Account AccountID `json:"account,omitempty"`
	User    UserID    `json:"user,omitempty"`
	// Omitted counts the actor's refusals since their last recorded one, which
	// came too quickly to be recorded themselves.
	Omitted int `json:"omitted,omitempty"`
}

var _ = define[AccessDenied](Activity, "A signed-in user was refused. A flood of refusals is counted in the next one recorded.")

func (AccessDenied) Type() Type { return "twofold.access.denied" }

func (e AccessDenied) Subject() Subject {
	switch {
	case e.Account != 0:
		return e.Account.Subject()
	case e.User != 0:
		return e.User.Subject()
	}
	return Instance()
}

func (e AccessDenied) Story() string {
	story := "{actor} was refused an action"
	switch {
	case e.Account != 0:
		story = "{actor} was refused access to {account}"
	case e.User != 0:
		story += " on {user}"
	}
	story += " (" + string(e.Action) + ")"
	if e.Omitted > 0 {
		story += ", after " + strconv.Itoa(e.Omitted) + " more not recorded one by one"
	}
	return story
}
