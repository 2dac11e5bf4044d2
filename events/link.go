package events

// LinkPurpose is what a single-use link lets its holder do.
type LinkPurpose string

// The kinds of link. One never stands in for the other.
const (
	// PasswordReset lets its holder choose a new password.
	PasswordReset LinkPurpose = "password_reset"
	// PasskeyRecovery lets its holder, who must know the password, sign in
	// without a passkey.
	PasskeyRecovery LinkPurpose = "passkey_recovery"
)

func (p LinkPurpose) phrase() string {
	if p == PasskeyRecovery {
		return "passkey recovery link"
	}
	return "password reset link"
}

// LinkDetails is the private part of a link.
type LinkDetails struct {
	// Nonce gives the link's token, together with the user's key. The token
	// itself is never stored.
	Nonce string `json:"nonce"`
	// Email is the user's at the time. The link ends if that changes.
	Email string `json:"email"`
}

// LinkIssued creates a link, and ends the user's earlier one of that purpose.
type LinkIssued struct {
	User    UserID      `json:"user"`
	Purpose LinkPurpose `json:"purpose"`
	// Mailed is false for a link that was printed for the operator.
	Mailed bool `json:"mailed"`
	Sealed[LinkDetails]
}

var _ = define[LinkIssued](Change, "A single-use link to reset a password or recover from a lost passkey was issued, ending any earlier one.")

func (LinkIssued) Type() Type         { return "twofold.link.issued" }
func (e LinkIssued) Subject() Subject { return e.User.Subject() }
func (e LinkIssued) Story() string {
	if e.Mailed {
		return "{actor} asked for a " + e.Purpose.phrase() + " to be mailed to {user}"
	}
	return "{actor} printed a " + e.Purpose.phrase() + " for {user}"
}

// LinkUsed spends a link.
type LinkUsed struct {
	User    UserID      `json:"user"`
	Purpose LinkPurpose `json:"purpose"`
}

var _ = define[LinkUsed](Change, "A password reset or passkey recovery link was used.")

func (LinkUsed) Type() Type         { return "twofold.link.used" }
func (e LinkUsed) Subject() Subject { return e.User.Subject() }
func (e LinkUsed) Story() string    { return "{user} used a " + e.Purpose.phrase() }
func (e LinkUsed) Entrant() UserID  { return e.User }
