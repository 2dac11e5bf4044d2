package events

// SignInMethod is how a user proved who they are.
type SignInMethod string

// The ways to sign in.
const (
	ByPassword SignInMethod = "password"
	ByPasskey  SignInMethod = "webauthn"
	BySSO      SignInMethod = "sso"
	ByProxy    SignInMethod = "proxy"
)

func (m SignInMethod) phrase() string {
	switch m {
	case ByPasskey:
		return "with a passkey"
	case BySSO:
		return "through single sign-on"
	case ByProxy:
		return "through the proxy"
	default:
		return "with a password"
	}
}

// SignedIn tells of a successful sign-in.
type SignedIn struct {
	User   UserID       `json:"user"`
	Method SignInMethod `json:"method"`
}

var _ = define[SignedIn](Activity, "A user signed in.")

func (SignedIn) Type() Type         { return "twofold.user.signed_in" }
func (e SignedIn) Subject() Subject { return e.User.Subject() }
func (e SignedIn) Story() string {
	return "{user} signed in " + e.Method.phrase()
}
func (e SignedIn) Entrant() UserID { return e.User }

// SignInFailed tells of a failed attempt on a known user.
type SignInFailed struct {
	User   UserID       `json:"user"`
	Method SignInMethod `json:"method"`
}

var _ = define[SignInFailed](Activity, "Someone failed to sign in as a known user. Attempts on unknown emails are not recorded.")

func (SignInFailed) Type() Type         { return "twofold.signin.failed" }
func (e SignInFailed) Subject() Subject { return e.User.Subject() }
func (e SignInFailed) Story() string {
	return "Someone failed to sign in as {user} " + e.Method.phrase()
}

// SignedOut tells of the end of a sign-in.
type SignedOut struct {
	User UserID `json:"user"`
}

var _ = define[SignedOut](Activity, "A user signed out, or was signed out for being idle.")

func (SignedOut) Type() Type         { return "twofold.user.signed_out" }
func (e SignedOut) Subject() Subject { return e.User.Subject() }
func (SignedOut) Story() string      { return "{user} signed out" }

// UserVisited tells that a signed-in user came back.
type UserVisited struct {
	User UserID `json:"user"`
}

var _ = define[UserVisited](Activity, "A signed-in user used Twofold in a browser. Recorded at most every 15 minutes for each sign-in.")

func (UserVisited) Type() Type         { return "twofold.user.visited" }
func (e UserVisited) Subject() Subject { return e.User.Subject() }
func (UserVisited) Story() string      { return "{user} visited" }
